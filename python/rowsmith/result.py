"""What a command reports."""

import json
from typing import Any, Dict, Optional, Type, TypeVar

_R = TypeVar("_R", bound="Result")


class Result(Dict[str, Any]):
    """The keys of a command's --json. Printed, it gives the command's text."""

    text = ""
    svg: Optional[str] = None  # of a race or a tuning: work against precision

    @classmethod
    def parse(cls: Type[_R], json_text: str, text: str) -> _R:
        result = cls(json.loads(json_text))
        result.text = text
        return result

    def __str__(self) -> str:
        return self.text

    def _repr_svg_(self) -> Optional[str]:
        return self.svg

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(self.text.rstrip())
