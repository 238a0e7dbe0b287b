"""The rule by which the manual's printed results are checked."""

import pytest

from manual import Block, blocks
from printed import mismatch


@pytest.mark.parametrize("shown, printed", [
    ("mean   3.5\n\nsize 12", "mean 3.5\nsize      12\n"),
    ("0.1200659973…", "0.12006599734567"),
    ("0.1200659973…", "0.12006599726"),
    ("3.500000000…", "3.4999999999999996"),
    ("3.500000000…", "3.5"),
    ("-6.0152845…e-12", "-6.01528457390e-12"),
    ("2.718281828459045235360287471352662…", "2.7182818284590452353602874713526625"),
    ("x1 0.313905", "x1 0.313906"),
    ("about 3.2e-11, or", "about 1.1e-10, or"),
    ("0.000123", "9.87e-05"),
    ("2.2e-16", "0"),
    ("2.2e-16", "-3.123456789e-14"),
    ("samples …", "samples 1234 (12 checks)"),
    ("a\n...\nz", "a\nz"),
    ("...\nb\nc\n...", "a\nb\nb\nc\nd"),
    ("[0.25000…, 1.00000…]", "[0.2499999999, 1.0]"),
])
def test_what_another_machine_may_print(shown, printed):
    assert mismatch(shown, printed) is None


@pytest.mark.parametrize("shown, printed", [
    ("converged yes", "converged no"),
    ("x1 1", "x2 1"),
    ("size 12", "size 13"),
    ("at 0.5", "at 0.6"),
    ("0.1200659973…", "0.1200659975"),
    ("0.1200659973…", "-0.1200659973"),
    ("0.1200659973…", "nan"),
    ("6.0152845…e-22", "6.0152855e-22"),
    ("2.718281828459045235360287471352662…", "2.7182818284590452353602874713526645"),
    ("0.313905", "0.313907"),
    ("0.313905", "0.3139051911"),
    ("0.12006599734567", "0.12006599734567"),
    ("3.2e-11", "3.3e-10"),
    ("3.2e-11", "3.1e-12"),
    ("3.2e-11", "-3.2e-11"),
    ("3.2e-11", "0"),
    ("3.2…e-11", "3.4e-11"),
    ("size 0", "size 1e-20"),
    ("0.0238", "0.0338"),
    ("2.2e-16", "2.2e-13"),
    ("samples …", "size 12"),
    ("a b", "a"),
    ("a", "a b"),
    ("a", "a\nwarning: b"),
    ("a", ""),
    ("...\nb\n...\na", "a\nb"),
])
def test_what_it_may_not(shown, printed):
    assert mismatch(shown, printed)


def test_a_mismatch_names_the_line():
    assert mismatch("a\n...\nb\nc 1\nd", "a\nx\nb\nc 2\nd").endswith(": c 1")


def test_only_text_right_after_an_example_is_its_result():
    example, text = "```sh\nls\n```\n", "```text\na\n```\n"
    assert blocks(f"{example}\n\n{text}") == [Block(None, "sh", "ls\n", "a\n")]
    for page in [f"{example}\nProse.\n\n{text}", f"<!-- file: a.sh -->\n{example}{text}",
                 f"{example}<!-- file: a.txt -->\n{text}", f"```cpp\nf();\n```\n{text}"]:
        assert [block.shown for block in blocks(page)] == [None, None]
