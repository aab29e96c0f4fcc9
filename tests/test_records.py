"""A record behaves as the frozen dataclass that it stands for."""

from dataclasses import KW_ONLY, FrozenInstanceError, dataclass, field, replace
from functools import cached_property

import pytest

from cadesk.base.records import record


@pytest.fixture(params=[record, dataclass(frozen=True)], ids=["record", "dataclass"])
def kinds(request):
    @request.param
    class Point:
        x: int
        y: int = 0
        _: KW_ONLY
        tags: tuple[str, ...] = field(default_factory=tuple)

        @cached_property
        def doubled(self):
            return [2 * self.x]

    @request.param
    class Named(Point):
        name: str = ""

    return Point, Named


def test_no_field_can_be_changed_or_removed(kinds):
    for kind in kinds:
        point = kind(1)
        for name in ("x", "y", "tags"):
            with pytest.raises(FrozenInstanceError):
                setattr(point, name, 2)
            with pytest.raises(FrozenInstanceError):
                delattr(point, name)
        assert replace(point, y=2) == kind(1, 2)
        assert point == kind(1, 0)


def test_equality_and_hash_go_by_the_class_and_every_field_but_not_by_what_is_cached(kinds):
    point, named = kinds
    cached = point(1, 2)
    assert cached.doubled is cached.doubled
    assert len({cached, point(1, 2)}) == 1
    different = [
        point(1),
        point(2),
        point(1, 1),
        point(1, tags=("a",)),
        named(1),
        named(1, name="a"),
        (1, 0, ()),
    ]
    assert [different.count(one) for one in different] == [1] * len(different)


def test_it_is_spelled_and_matched_by_its_fields(kinds):
    point, named = kinds
    assert repr(named(1, name="a")).endswith("Named(x=1, y=0, tags=(), name='a')")
    assert point.__match_args__ == ("x", "y")


def test_keywords_can_be_required_and_equality_left_to_identity():
    @record(kw_only=True, eq=False)
    class Large:
        cells: list[int]

    large = Large(cells=[1])
    assert len({large, large, Large(cells=[1])}) == 2
    with pytest.raises(TypeError):
        Large([1])
