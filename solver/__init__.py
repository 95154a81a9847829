"""Elements, contact, linear algebra and the Newton and explicit drivers. It knows no bolts."""
