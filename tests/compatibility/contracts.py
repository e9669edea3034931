"""Finds what in an OpenAPI document would break a program written against an earlier one."""

_UPPER_LIMITS = ("maximum", "maxLength", "maxItems", "maxProperties")
_LOWER_LIMITS = ("minimum", "minLength", "minItems")


class Comparison:
    def __init__(self, old, new):
        self.old, self.new = old, new
        self._seen = {}

    def breaks(self):
        for path, operations in self.old["paths"].items():
            for method, was in operations.items():
                now = self.new["paths"].get(path, {}).get(method)
                faults = self._operation(was, now) if now else ["it is gone"]
                yield from (f"{method.upper()} {path}: {fault}" for fault in faults)

    def _operation(self, was, now):
        if was["x-access"] != now["x-access"]:
            yield "its access has changed"
        yield from self._schemas(_parameters(was), _parameters(now), is_request=True)
        yield from self._contents(was.get("requestBody", {}), now.get("requestBody", {}), True)
        for status, answer in was["responses"].items():
            if status in now["responses"]:
                yield from self._contents(answer, now["responses"][status], False)
            else:
                yield f"status {status} is gone"

    def _contents(self, was, now, is_request):
        for media, content in was.get("content", {}).items():
            if media in now.get("content", {}):
                schemas = content.get("schema", {}), now["content"][media].get("schema", {})
                yield from self._schemas(*schemas, is_request)
            else:
                yield f"{media} is gone"

    def _schemas(self, was, now, is_request):
        """Every old request must still be taken, and every new answer must fit the old shape."""
        was, now = _resolved(self.old, was), _resolved(self.new, now)
        key = repr(was), repr(now), is_request
        if key not in self._seen:
            self._seen[key] = []
            olds, news = _options(self.old, was), _options(self.new, now)
            for given in olds if is_request else news:
                pairs = (
                    [(given, new) for new in news] if is_request else [(old, given) for old in olds]
                )
                self._seen[key] += min(
                    (list(self._option(*pair, is_request)) for pair in pairs), key=len
                )
        return self._seen[key]

    def _option(self, was, now, is_request):
        sent, taken = (was, now) if is_request else (now, was)
        if taken.get("type") not in (None, sent.get("type")):
            yield f"{was.get('type')} has become {now.get('type')}"
        for name in set(taken.get("required", ())) - set(sent.get("required", ())):
            yield f"{name} is {'now required' if is_request else 'no longer certain'}"
        if is_request:
            yield from _narrowings(was, now)
        for name, schema in was.get("properties", {}).items():
            if name not in now.get("properties", {}):
                yield f"{name} is gone"
            else:
                yield from (
                    f"{name}: {f}"
                    for f in self._schemas(schema, now["properties"][name], is_request)
                )
        for part in ("items", "additionalProperties"):
            if isinstance(was.get(part), dict) and isinstance(now.get(part), dict):
                yield from self._schemas(was[part], now[part], is_request)


def _narrowings(was, now):
    if "enum" in now and not set(was.get("enum", [object()])) <= set(now["enum"]):
        yield "it takes fewer values"
    for name in now.keys() & {*_UPPER_LIMITS, *_LOWER_LIMITS}:
        sign = 1 if name in _UPPER_LIMITS else -1
        if name not in was or sign * now[name] < sign * was[name]:
            yield f"its {name} is stricter"


def _parameters(operation):
    parameters = operation["parameters"]
    return {
        "properties": {parameter["name"]: parameter["schema"] for parameter in parameters},
        "required": [parameter["name"] for parameter in parameters if parameter["required"]],
    }


def _resolved(document, schema):
    while "$ref" in schema:
        schema = document["components"]["schemas"][schema["$ref"].rpartition("/")[2]]
    return schema


def _options(document, schema):
    choices = schema.get("anyOf") or schema.get("oneOf")
    if schema.get("x-null-unless-asked"):
        # Null only answers requests that earlier releases refused.
        choices = [choice for choice in choices if choice.get("type") != "null"]
    if not choices:
        return [schema | ({"enum": [schema["const"]]} if "const" in schema else {})]
    return [
        option for choice in choices for option in _options(document, _resolved(document, choice))
    ]
