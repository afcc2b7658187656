"""Showing a page in a notebook."""

import html


def framed(page: str) -> str:
    """The page in a frame of its own, so that its script and style touch nothing around it."""
    style = "width: 100%; height: 640px; border: 0"
    return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{html.escape(page)}"></iframe>'
