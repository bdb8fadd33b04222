"""ZIP and OLE files, which may be a document, a workbook, a mail or only an archive."""

import io
import re
import zipfile

import olefile

from intake.documents.kinds import UNKNOWN_KIND
from intake.documents.labels import is_worksheet, topic_count
from intake.documents.model import PASSWORD, Document, File, Found, Limits, UnreadableError
from intake.documents.office import sheets, word, xml
from intake.documents.outlook import read_msg

_EMBEDDED = re.compile(r"(word|xl)/(media/.*|embeddings/.*\.(xlsx?|docx))|Pictures/.*|word/afchunk.*")
_CLUTTER = re.compile(r"(^|/)(__MACOSX/|\.DS_Store|Thumbs\.db|desktop\.ini)", re.I)


def read_zip(file: File, limits: Limits) -> list[Found]:
    with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
        members = [member for member in archive.infolist() if member.file_size and not _CLUTTER.search(member.filename)]
        if sum(member.file_size for member in members) > limits.unpacked_mb << 20:  # zipfile stops at the stated size
            raise UnreadableError(f"it unpacks to more than {limits.unpacked_mb} MB")
        if any(member.flag_bits & 1 for member in members):
            raise UnreadableError(PASSWORD)
        text = _office_text(file, archive, limits)
        if text is not None:
            is_filled_in = is_worksheet(text) or topic_count(text) >= 3  # if not, the worksheet may be pasted in
            members = [member for member in members if not is_filled_in and _EMBEDDED.fullmatch(member.filename)]
        elif len(members) > limits.files:
            raise UnreadableError(f"it holds more than {limits.files} files")
        inner = [
            File(f"{member.filename.rpartition('/')[2][-100:]} in {file.name}", archive.read(member))
            for member in members[: limits.files]
        ]
    return [Document(file.name, text or ""), *inner]


def _office_text(file: File, archive: zipfile.ZipFile, limits: Limits) -> str | None:
    """None for a plain archive."""
    names = archive.namelist()
    if main := next((name for name in names if re.fullmatch(r"word/document\d*\.xml", name)), None):
        return word.docx_text(xml.parse(archive.read(main)))
    if "xl/workbook.xml" in names:
        return sheets.xlsx_text(file.data, limits)
    if "content.xml" in names:
        if "META-INF/manifest.xml" in names and b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise UnreadableError(PASSWORD)
        content = xml.parse(archive.read("content.xml"))
        return word.odt_text(content) if content.find("body/spreadsheet") is None else sheets.ods_text(content, limits)
    if "encrypted-package" in names:
        raise UnreadableError(PASSWORD)
    if "[Content_Types].xml" in names or any(name.endswith(".iwa") for name in names):
        raise UnreadableError(UNKNOWN_KIND)
    return None


def read_ole(file: File, limits: Limits) -> list[Found]:
    with olefile.OleFileIO(io.BytesIO(file.data)) as storage:
        if storage.exists("EncryptedPackage"):
            raise UnreadableError(PASSWORD)
        if storage.exists("Workbook") or storage.exists("Book"):
            return [Document(file.name, sheets.xls_text(file.data, limits))]
        if storage.exists("__properties_version1.0"):
            return read_msg(file.name, storage)
        if storage.exists("WordDocument"):
            raise UnreadableError("it is in the old Word format (save it as DOCX or PDF)")
    raise UnreadableError(UNKNOWN_KIND)
