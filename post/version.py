"""The version. It stands here, below ``app``, as a report prints it. pyproject.toml reads it."""

VERSION = "0.2.0"
