"""Which keys need a case: every key of a kind of file that holds a value and no further keys."""

from functools import cache

from tests.promises.names import file_keys


@cache
def all_keys(kind):
    """Dotted as in the manual, such as `vessels.NAME.fuel`. They come from the models."""
    lines = (line.split(" ", 2) for line in file_keys())
    return frozenset(key for _, its_kind, key in lines if its_kind == kind)


def leaf_keys(kind):
    keys = all_keys(kind)
    return {key for key in keys if not any(other.startswith(f"{key}.") for other in keys)}


def assert_complete(kind, covered):
    """Each leaf key has a case, and each case has a key. A section may have a case too."""
    assert leaf_keys(kind), f"there is no kind of file '{kind}'"
    missing, unknown = leaf_keys(kind) - set(covered), set(covered) - all_keys(kind)
    assert not missing, f"add a case that shows what each of these changes: {sorted(missing)}"
    assert not unknown, f"these cases name no key: {sorted(unknown)}"
