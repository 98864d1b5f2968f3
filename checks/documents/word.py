"""Converts a Word file to Markdown, with pandoc."""

import shutil
import subprocess
from pathlib import Path

from checks.documents.folder import read_bytes
from checks.documents.limits import FILE_SIZE, WORD_MEMORY, WORD_SIZE, WORD_TIME
from checks.documents.word_package import checked_package
from derive.errors import InputError

_MARKDOWN = "markdown-simple_tables-multiline_tables-grid_tables-smart-bracketed_spans-native_spans-raw_attribute"
_HEAP = ("+RTS", f"-M{WORD_MEMORY.most}m", "-RTS")
_HEAP_EXHAUSTED = 251  # the exit status of any Haskell program


def word_to_markdown(path: Path) -> tuple[str, int]:
    """The text of a .docx file, and how many of its equations are embedded objects that pandoc cannot read."""
    data = read_bytes(path, WORD_SIZE.most)
    WORD_SIZE.check(len(data), path)
    data, parts = checked_package(data, path)
    embedded = sum(part.startswith("word/embeddings/oleObject") for part in parts)
    command = [_pandoc(path), *_HEAP, "--sandbox", "--from=docx", f"--to={_MARKDOWN}", "--wrap=none", "--standalone"]
    try:
        result = subprocess.run(command, input=data, capture_output=True, timeout=WORD_TIME.most, check=False)
    except subprocess.TimeoutExpired as error:
        raise WORD_TIME.refusal(path) from error
    except OSError as error:
        raise InputError(f"{path}: pandoc cannot be run: {error.strerror}.") from error
    if result.returncode == _HEAP_EXHAUSTED:
        raise WORD_MEMORY.refusal(path)
    if result.returncode:
        cause = " ".join(result.stderr.decode(errors="replace").split())[:200]
        raise InputError(f"{path}: pandoc cannot read this Word file: {cause}")
    FILE_SIZE.check(len(result.stdout), path)
    return result.stdout.decode(errors="replace").replace("\r\n", "\n"), embedded


def _pandoc(path: Path) -> str:
    if program := shutil.which("pandoc"):
        return program
    try:
        import pypandoc

        return str(pypandoc.get_pandoc_path())
    except (ImportError, OSError) as error:
        raise InputError(
            f"{path}: reading Word files needs pandoc. Install it, or run: pip install 'eqaudit[word]'"
        ) from error
