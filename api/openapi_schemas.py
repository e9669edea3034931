"""Makes pydantic's schemas fit for the programs that generate clients from them."""

import json
import re
from collections.abc import Iterator
from typing import Any

Schema = dict[str, Any]

_ONE_SCHEMA = ("items", "additionalProperties", "propertyNames", "not")
_MANY_SCHEMAS = ("anyOf", "oneOf", "allOf", "prefixItems")


def within(schema: Schema) -> Iterator[Schema]:
    """The schema, and all that are written inside it."""
    yield schema
    inner = [schema.get(key) for key in _ONE_SCHEMA]
    inner += [it for key in _MANY_SCHEMAS for it in schema.get(key, ())]
    inner += [
        it for key in ("properties", "patternProperties") for it in schema.get(key, {}).values()
    ]
    for it in inner:
        if isinstance(it, dict):
            yield from within(it)


def fit_for_clients(components: dict[str, Schema]) -> dict[str, Schema]:
    """Generators name a class after its title, and send each default as if the user had given it.

    That would reset stored values in a PATCH, and hide our assumptions in a selection. So each
    component gets a title of its own, and its defaults are told in words.
    """
    titles: set[str] = set()
    for name, component in components.items():
        for schema in within(component):
            schema.pop("title", None)
            _tell_default(schema)
        component["title"] = _unused(_class_name(name), titles)
    for component in components.values():
        for name, field in component.get("properties", {}).items():
            # The class of an inline enumeration or object is named after its owner and its field.
            is_class = "enum" in field or field.get("type") == "object"
            if is_class and (joined := component["title"] + _class_name(name)) in titles:
                title = _unused(f"{joined}Value", titles)
                field["title"] = title.removeprefix(component["title"])
    return components


def _class_name(text: str) -> str:
    return "".join(word[0].upper() + word[1:] for word in re.findall(r"[^\W_]+", text))


def _unused(title: str, taken: set[str]) -> str:
    found, number = title, 1
    while found in taken:
        found = f"{title}{(number := number + 1)}"
    taken.add(found)
    return found


def _tell_default(schema: Schema) -> None:
    default = schema.pop("default", None)
    if default not in (None, "", []) and not isinstance(default, dict):
        told = f"By default {json.dumps(default, ensure_ascii=False)}."
        schema["description"] = f"{schema.get('description', '')} {told}".strip()
