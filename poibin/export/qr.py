"""A link as a QR code."""

from poibin.core.errors import InputError


def qr_svg(text: str) -> str:
    import segno

    try:
        code = segno.make_qr(text, error="L")
    except segno.DataOverflowError:
        raise InputError("link", "This link is too long for a QR code. Share an offline copy instead.") from None
    # Dark on light in either theme, since many cameras read no other.
    return code.svg_inline(omitsize=True, dark="#000", light="#fff", title="QR code of the link")
