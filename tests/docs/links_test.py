"""The manual's links lead somewhere, and the README leads to every page."""

import re
import unittest

from manual import PAGES, README, prose, read
from support import ROOT


def anchors(page):
    """As GitHub makes them of headings: a repeated one gains a number."""
    found = []
    for heading in re.findall(r"^#+ (.*)", prose(page), re.M):
        words = re.sub(r"\[(.*?)\]\(.*?\)", r"\1", heading).lower()
        anchor = base = re.sub(r"[^\w -]", "", words).replace(" ", "-")
        repeats = 0
        while anchor in found:
            repeats += 1
            anchor = f"{base}-{repeats}"
        found.append(anchor)
    return found


def links(page):
    """Each relative link, as its file and its anchor."""
    for target in re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`]*`", "", prose(page))):
        if "://" not in target:
            path, _, anchor = target.partition("#")
            yield (page.parent / path).resolve() if path else page, anchor


class Links(unittest.TestCase):
    def test_files_and_anchors_exist(self):
        known = {page: anchors(page) for page in PAGES}
        found = [(page, *link) for page in PAGES for link in links(page)]
        self.assertGreater(len(found), 200)
        self.assertEqual([f"{page.name}: {file.name}#{anchor}" for page, file, anchor in found
                          if not file.exists() or anchor and anchor not in known.get(file, [])], [])

    def test_the_readme_leads_to_every_page(self):
        self.assertEqual(set(PAGES) - {file for file, _ in links(README)}, {README})

    def test_pages_that_sources_name_exist(self):
        folders = "time text core mpi uncertainty models cli packaging scripts".split()
        sources = [file for folder in folders for file in (ROOT / folder).rglob("*")
                   if "node_modules" not in file.parts and file.is_file()
                   and file.suffix in (".cpp", ".hpp", ".txt", ".cmake", ".py", ".sh", "")]
        named = {name for file in sources for name in re.findall(r"docs/[\w/-]+\.md", read(file))}
        self.assertIn("docs/architecture.md", named)
        self.assertEqual([name for name in named if not (ROOT / name).exists()], [])


unittest.main()
