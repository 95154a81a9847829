import boltsplice

# A module first imported under a test's monkeypatch would keep the patched name for good.
for name in boltsplice.__all__:
    getattr(boltsplice, name)
