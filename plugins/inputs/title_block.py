"""[report] of the ship file and of the cover file: what the title block says of the document."""

import datetime
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from ...extractor.options import Label, Table
from ..results.title_block import TitleBlock


def _day(value: Any) -> Any:
    return value.isoformat() if isinstance(value, datetime.date) else value


# What fits a cell of the title block.
Entry = Annotated[Label, Field(max_length=80)]


class ReportTable(Table):
    """[report]."""

    document_number: Entry = ""
    revision: Entry = ""
    date: Annotated[Entry, BeforeValidator(_day)] = ""
    author: Entry = ""

    def title_block(self) -> TitleBlock:
        """As results hold it."""
        return TitleBlock(**self.model_dump())
