"""A program written against a release keeps working: its names and arguments are all still here."""

import inspect
import json
import warnings
from pathlib import Path

import pytest

RECORDS = [json.loads(file.read_bytes()) for file in Path(__file__).parent.glob("*.json")]
NAMES = [pair for record in RECORDS for pair in record["names"].items()]


@pytest.mark.parametrize(("name", "members"), NAMES, ids=[name for name, _ in NAMES])
def test_released_name_takes_its_released_arguments(name, members):
    module, _, attribute = name.partition(":")
    with warnings.catch_warnings(action="error", category=DeprecationWarning):
        item = getattr(__import__(module, fromlist=[attribute]), attribute)
    for member, released in members.items():
        found = getattr(item, member) if member else item
        if released:
            now = inspect.signature(found).parameters
            assert [each for each in released if each not in now] == [], member
            by_position = [each for each in now if now[each].kind is not now[each].KEYWORD_ONLY]
            kept = [each for each in released if each in by_position]
            assert by_position[: len(kept)] == kept, member
