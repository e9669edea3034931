"""When two spellings of a name look alike."""

import re

from selector.quantities.numerals import plain_text


def folded_name(name: str) -> str:
    """The same for `JC-1.2`, `jc 1,2` and `JC1.2`, but not for `JC-12` or `JC-1-2`.

    >>> [folded_name(name) for name in ("JC-1.2", "ｊｃ 1,2", "JC-12", "JC-1-2", "JC 1 2")]
    ['jc1.2', 'jc1.2', 'jc12', 'jc1-2', 'jc1-2']
    """
    text = plain_text(name).casefold().replace(",", ".")
    return re.sub(r"[ _—-]+", "-", re.sub(r"(?<=[^\W\d])[ _—-]+|[ _—-]+(?=[^\W\d])", "", text))
