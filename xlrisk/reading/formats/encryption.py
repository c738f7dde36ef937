"""Tells an encrypted Office file from a damaged one, and says what encrypts it."""

from xlrisk.errors import InputError

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"


def refuse_if_encrypted(content: bytes, name: str) -> None:
    """Office wraps such a file in a container, whose entries [MS-OFFCRYPTO] names."""
    if not content.startswith(_COMPOUND_FILE):
        return
    if _has_entry(content, "DRMEncryptedDataSpace") or _has_entry(content, "\tDRMContent"):
        raise InputError(
            f"{name} is encrypted by a sensitivity label or by restricted access, so xlrisk "
            "cannot read it. If your rules allow, choose a label that does not encrypt (Home, "
            "Sensitivity) and try again. Label the new workbook afterwards."
        )
    if _has_entry(content, "EncryptedPackage"):
        raise InputError(
            f"{name} has a password, so xlrisk cannot read it. Remove the password (in Excel: "
            "File, Info, Protect Workbook, Encrypt with Password) and try again. Give the new "
            "workbook a password afterwards."
        )


def _has_entry(content: bytes, name: str) -> bool:
    return f"{name}\0".encode("utf-16-le") in content
