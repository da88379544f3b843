"""What identifies a report as a document."""

from dataclasses import dataclass


@dataclass(frozen=True)
class TitleBlock:
    """Each entry is the user's text, and empty where none was given."""

    document_number: str = ""
    revision: str = ""
    date: str = ""
    author: str = ""
