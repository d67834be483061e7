"""tests/get-suites, against a repository on disk."""

import subprocess
import tempfile
import unittest
from pathlib import Path

SCRIPT = Path(__file__).parents[1] / "get-suites"


class GetSuites(unittest.TestCase):
    def setUp(self):
        self.root = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.origin = self.root / "origin"
        self.suites = self.root / "the suites"
        (self.origin / "tests/core").mkdir(parents=True)
        self.git("init")
        self.git("config", "uploadpack.allowFilter", "true")
        (self.origin / "README").write_text("no case")
        self.old = self.commit("old.ttl", b"a\r\nb\n")
        (self.origin / "tests/core/old.ttl").unlink()
        self.new = self.commit("new.ttl", b"c\n")

    def git(self, *arguments):
        settings = ["user.name=Test", "user.email=test@e.test", "commit.gpgsign=false", "core.autocrlf=false"]
        command = ["git", *(part for setting in settings for part in ("-c", setting)), *arguments]
        return subprocess.run(command, cwd=self.origin, check=True, capture_output=True, text=True).stdout.strip()

    def commit(self, name, content):
        (self.origin / "tests/core" / name).write_bytes(content)
        self.git("add", "--all")
        self.git("commit", "--message", name)
        return self.git("rev-parse", "HEAD")

    def get(self, commit, folder="tests/core"):
        (self.root / "list").write_text(f"# A comment.\n\nshacl/core {self.origin.as_uri()} {commit} {folder}")
        return subprocess.run([SCRIPT, self.root / "list", self.suites], capture_output=True, text=True, check=False)

    def cases(self):
        return {path.name: path.read_bytes() for path in (self.suites / "shacl/core").iterdir()}

    def test_it_gets_the_pinned_commit_and_follows_a_new_pin(self):
        self.assertEqual(self.get(self.old[:7]).returncode, 0)
        self.assertEqual(self.cases(), {"old.ttl": b"a\r\nb\n"})
        self.assertEqual(self.get(self.new).returncode, 0)
        self.assertEqual(self.cases(), {"new.ttl": b"c\n"})
        self.assertEqual([path.name for path in self.suites.iterdir()], ["shacl"])

    def test_a_second_run_needs_no_repository(self):
        self.get(self.new)
        self.origin.rename(self.root / "gone")
        self.assertEqual(self.get(self.new).returncode, 0)
        self.assertIn("cannot clone", self.get(self.old).stderr)

    def test_a_wrong_pin_is_named_and_harms_nothing(self):
        self.get(self.new)
        for result, message in [
            (self.get("0123456"), "cannot check out 0123456"),
            (self.get(self.old, "elsewhere"), "has no folder elsewhere"),
            (self.get(self.old, ""), "needs a URL, a commit and a folder"),
        ]:
            self.assertEqual(result.returncode, 1)
            self.assertIn(message, result.stderr)
        self.assertEqual(self.cases(), {"new.ttl": b"c\n"})
