"""Lets only the user's own tab through, to the page, its files and its websocket alike."""

import secrets

from aiohttp import web
from aiohttp.typedefs import Handler

HOST = "127.0.0.1"
_NO_TOKEN = "Open the address that `boltsplice serve` printed, with its token."
# The browser itself refuses any other server. Vue compiles its templates, and so needs eval.
# The one inline script of trame's page, which only shows a spinner, is refused too.
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; script-src 'self' 'unsafe-eval'; style-src 'self' 'unsafe-inline'; "
        "img-src 'self' data:; frame-ancestors 'none'; form-action 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",
}


class Guard:
    """The ``token`` in the address becomes a cookie.

    The ``ticket`` does so only once. It is for the browser's command line, which others can read.
    """

    def __init__(self) -> None:
        self.token, self.ticket = secrets.token_urlsafe(24), secrets.token_urlsafe(24)

    def protect(self, app: web.Application) -> None:
        @web.middleware
        async def admit(request: web.Request, handler: Handler) -> web.StreamResponse:
            self._check(request)
            return await handler(request)

        async def add_headers(_: web.Request, response: web.StreamResponse) -> None:
            for name, value in _HEADERS.items():
                response.headers.setdefault(name, value)

        app.middlewares.insert(0, admit)
        app.on_response_prepare.append(add_headers)

    def _check(self, request: web.Request) -> None:
        port = (request.get_extra_info("sockname") or (HOST, 0))[1]
        # Another site's name may resolve to this machine, and another site's page may call it.
        if request.url.host not in (HOST, "localhost"):
            raise web.HTTPForbidden(text=_NO_TOKEN)
        origin = request.headers.get("Origin")
        reads = request.method in ("GET", "HEAD") and "Upgrade" not in request.headers
        if origin != f"http://{request.host}" and not (reads and origin is None):
            raise web.HTTPForbidden(text="Only the workbench's own page may ask this.")
        cookie, given = f"boltsplice-{port}", request.query.get("token", "")
        entering = _same(given, self.token) or _same(given, self.ticket)
        if not (entering or _same(request.cookies.get(cookie, ""), self.token)):
            raise web.HTTPForbidden(text=_NO_TOKEN)
        if _same(given, self.ticket):
            self.ticket = secrets.token_urlsafe(24)
        # trame's page would take settings from a query, such as another server to connect to.
        if request.query_string:
            onward = web.HTTPFound("/")
            onward.set_cookie(cookie, self.token, httponly=True, samesite="Lax")
            raise onward


def _same(given: str, secret: str) -> bool:
    return secrets.compare_digest(given.encode(errors="replace"), secret.encode())
