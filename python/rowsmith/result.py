"""What a command reports."""

import json
from typing import Any, Dict


class Result(Dict[str, Any]):
    """The keys of a command's --json. Printed, it gives the command's text."""

    text = ""

    @classmethod
    def parse(cls, json_text: str, text: str) -> "Result":
        result = cls(json.loads(json_text))
        result.text = text
        return result

    def __str__(self) -> str:
        return self.text

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(self.text.rstrip())
