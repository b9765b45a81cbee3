import os
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from poibin.bundle.cache import KEPT_PER_KIND, Cache, key_of


class Maker:
    def __init__(self, seconds=0.0):
        self.calls = 0
        self.seconds = seconds

    def __call__(self, folder):
        self.calls += 1
        time.sleep(self.seconds)
        (folder / "made").write_text("whole")


def test_a_key_follows_contents_names_and_boundaries(tmp_path):
    (tmp_path / "file").write_bytes(b"ab")
    assert key_of(tmp_path / "file") == key_of(b"ab") == key_of("ab")
    assert key_of({"a": b"1", "b": b"2"}) == key_of({"b": b"2", "a": b"1"})
    keys = [key_of("ab"), key_of("a", "b"), key_of({"a": b"b"}), key_of({"ab": b""}), key_of({"a": b"c"})]
    assert len(set(keys)) == len(keys)


def test_builds_at_the_same_time_make_a_result_once(tmp_path):
    make = Maker(seconds=0.2)
    with ThreadPoolExecutor(3) as pool:
        texts = list(pool.map(lambda _: (Cache(tmp_path).result("kind", "a1", make) / "made").read_text(), range(3)))
    assert (texts, make.calls) == (["whole"] * 3, 1)


def test_a_step_that_fails_leaves_no_result(tmp_path):
    def fail(folder):
        (folder / "made").write_text("half")
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        Cache(tmp_path).result("kind", "a1", fail)
    assert (Cache(tmp_path).result("kind", "a1", Maker()) / "made").read_text() == "whole"


@pytest.mark.parametrize("damage", [lambda path: path.write_text("who"), lambda path: path.unlink()])
def test_a_damaged_result_is_made_again(tmp_path, damage):
    damage(Cache(tmp_path).result("kind", "a1", Maker()) / "made")
    assert (Cache(tmp_path).result("kind", "a1", Maker()) / "made").read_text() == "whole"


def test_only_results_long_unused_are_pruned(tmp_path):
    cache = Cache(tmp_path)
    folders = [cache.result("kind", f"a{index}", Maker()) for index in range(KEPT_PER_KIND + 2)]
    assert all(folder.exists() for folder in folders)
    for age, folder in enumerate(folders):
        os.utime(folder, (0, 1000 - age))
    cache.result("kind", "new", Maker())
    assert [folder for folder in folders if folder.exists()] == folders[: KEPT_PER_KIND - 1]
