import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from pydantic import create_model

from selector.quantities.fields import Request, read
from selector.request.application import Application


def test_threads_that_read_the_first_request_together_all_get_its_validator():
    Request.model_rebuild(force=True)
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        for _ in range(5):
            fresh = create_model("Fresh", __base__=Request, inner=(Application | None, None))
            with ThreadPoolExecutor(8) as pool:
                found = list(pool.map(partial(read, fresh), [{"inner": None}] * 32))
            assert {type(each) for each in found} == {fresh}
    finally:
        sys.setswitchinterval(usual)
