"""A PDF's text as a reader sees it."""

import pypdfium2


def pages_of(pdf):
    """Of a path or bytes, with single spaces. A hyphen that ends a line reads as U+FFFE."""
    with pypdfium2.PdfDocument(pdf) as document:
        texts = [page.get_textpage().get_text_range() for page in document]
    return [" ".join(text.replace("\ufffe", "-").split()) for text in texts]
