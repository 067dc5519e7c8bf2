import re
from itertools import pairwise
from urllib.parse import unquote, urlsplit

import pytest

from tests.manual import PAGES, ROOT, inline_tokens, page_name, tokens

SOURCE_PATH = re.compile(r"(?<![\w./-])(?:docs|examples|lexicons|rulec|tests|tools)/[\w./-]*[\w/]")


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = [text.content for opening, text in pairwise(tokens(page)) if opening.type == "heading_open"]
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    """The file and the anchor of each relative link and picture."""
    for token in inline_tokens(page):
        if (address := token.attrGet("href") or token.attrGet("src")) and not (url := urlsplit(address)).scheme:
            yield (page.parent / unquote(url.path)).resolve() if url.path else page, unquote(url.fragment)


@pytest.mark.parametrize("page", PAGES, ids=page_name)
def test_links_lead_somewhere(page):
    broken = [
        f"{target}#{anchor}"
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]
    assert broken == []


@pytest.mark.parametrize("page", PAGES, ids=page_name)
def test_the_paths_in_its_code_exist(page):
    code = [token.content for token in [*tokens(page), *inline_tokens(page)] if token.type in ("fence", "code_inline")]
    assert [path for path in SOURCE_PATH.findall("\n".join(code)) if not (ROOT / path).exists()] == []


def test_the_readme_leads_to_every_page():
    listed = {target for target, _ in links(ROOT / "README.md")}
    assert [page for page in ROOT.glob("docs/**/*.md") if page.resolve() not in listed] == []


def test_the_pages_that_the_source_names_exist():
    named = {
        name for path in ROOT.glob("rulec/**/*.py") for name in re.findall(r"docs/\S+\.md", path.read_text("utf-8"))
    }
    assert "docs/extending.md" in named
    assert [name for name in named if not (ROOT / name).exists()] == []
