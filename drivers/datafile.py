"""Reading a user's small YAML file, such as a device profile, into a pydantic model."""

import codecs
from difflib import get_close_matches
from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ConfigDict, ValidationError
from pydantic_core import ErrorDetails

from drivers.errors import BadInputError

MAX_BYTES = 100_000
MAX_VALUES = 10_000
MAX_DEPTH = 20
_MAX_PROBLEMS = 20

M = TypeVar("M", bound=BaseModel)


class Data(BaseModel):
    """A part of such a file. A key that it does not know is a mistake."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True
    )


def load_model(path: Path, model: type[M]) -> M:
    """The YAML file at `path` as a `model`; `BadInputError` names the line and the cause."""
    text = _read(path).replace("\xa0", " ")  # as in an example copied from a web page
    try:
        _check_shape(text)
        loader = yaml.SafeLoader(text)
        root = loader.get_single_node()
        if not isinstance(root, yaml.MappingNode):
            raise BadInputError(f"{path}: must hold lines of `key: value`")
        _check_keys(root)
        data = loader.construct_document(root)
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        tab = "; indent with spaces, not tabs" if "'\\t'" in str(error.problem) else ""
        raise BadInputError(f"{path}{line}: {error.problem}{tab}") from None
    except BadInputError:
        raise
    except (yaml.YAMLError, ValueError, LookupError, AttributeError) as error:
        # PyYAML lets Python's own errors out for `2024-13-45` or `!!bool maybe`.
        raise BadInputError(f"{path}: is not valid YAML: {str(error).splitlines()[0]}") from None
    try:
        return model.model_validate(data)
    except ValidationError as error:
        problems = [_explain(problem, root, model) for problem in error.errors()[:_MAX_PROBLEMS]]
        raise BadInputError("\n".join(f"{path}, {problem}" for problem in problems)) from None


def _read(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise BadInputError(f"{path}: cannot be read: {error.strerror}") from None
    if len(data) > MAX_BYTES:
        raise BadInputError(f"{path}: is larger than the limit of {MAX_BYTES // 1000} kB")
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return data.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise BadInputError(f"{path}, line {line}: is not UTF-8; save the file as UTF-8") from None


def _refuse(cause: str, mark: Any) -> yaml.MarkedYAMLError:
    return yaml.MarkedYAMLError(problem=cause, problem_mark=mark)


def _check_shape(text: str) -> None:
    """Refuse aliases, deep nesting and bulk while the text is still a flat stream of events."""
    depth = 0
    for count, event in enumerate(yaml.parse(text, Loader=yaml.SafeLoader)):
        if count > MAX_VALUES:
            raise _refuse(f"has more than the limit of {MAX_VALUES:,} values", event.start_mark)
        if isinstance(event, yaml.AliasEvent):
            raise _refuse("aliases (*name) are not allowed; quote the text", event.start_mark)
        depth += isinstance(event, yaml.CollectionStartEvent)
        depth -= isinstance(event, yaml.CollectionEndEvent)
        if depth > MAX_DEPTH:
            raise _refuse(f"is nested more than {MAX_DEPTH} deep", event.start_mark)


def _check_keys(node: yaml.Node) -> None:
    if isinstance(node, yaml.SequenceNode):
        for item in node.value:
            _check_keys(item)
    elif isinstance(node, yaml.MappingNode):
        seen = set()
        for key, value in node.value:
            if not isinstance(key, yaml.ScalarNode):
                raise _refuse("a key must be plain text", key.start_mark)
            if key.value in seen:
                raise _refuse(f"the key '{key.value}' is given twice", key.start_mark)
            seen.add(key.value)
            _check_keys(value)


def _explain(problem: ErrorDetails, root: yaml.Node, model: type[BaseModel]) -> str:
    """One of pydantic's findings as `line 7: key: cause`."""
    node, line = root, root.start_mark.line
    for step in problem["loc"]:
        if isinstance(node, yaml.SequenceNode) and isinstance(step, int):
            node = node.value[step]
            line = node.start_mark.line
        elif isinstance(node, yaml.MappingNode):
            for key, value in node.value:
                if key.value == str(step):
                    node, line = value, key.start_mark.line
    keys = [step for step in problem["loc"] if isinstance(step, str)]
    cause = problem["msg"].removeprefix("Value error, ")
    if problem["type"] == "missing":
        cause = "is missing"
    elif problem["type"] == "extra_forbidden":
        nearest = get_close_matches(keys[-1], _known_keys(model), n=1)
        cause = "unknown key" + (f"; did you mean '{nearest[0]}'?" if nearest else "")
    return ": ".join(filter(None, (f"line {line + 1}", ".".join(keys), cause)))


def _known_keys(model: type[BaseModel]) -> set[str]:
    schema = model.model_json_schema()
    parts = [schema, *schema.get("$defs", {}).values()]
    return {key for part in parts for key in part.get("properties", ())}
