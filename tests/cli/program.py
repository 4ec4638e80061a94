"""Runs the program as a user would, in a folder of its own."""
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

MLOGA = os.environ["MLOGA"]
SANITIZED = bool(os.environ.get("MLOGA_SANITIZE"))
ROOT = Path(__file__).resolve().parents[2]
SHARED = Path(os.environ.get("MLOGA_SHARED", ROOT.parent / "shared"))


class ProgramTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def mloga(self, *words, status=0, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, "timeout": 300, **options}
        done = subprocess.run([MLOGA, *map(str, words)], cwd=self.folder, **options)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def json_of(self, *words, **options):
        return json.loads(self.mloga(*words, **options).stdout)

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return name

    def read(self, name):
        return (self.folder / name).read_text()

    def generate(self, nodes=600, name="g.txt"):
        self.mloga("generate", "communities", "--nodes", nodes, "--degree", 8, "--shuffle", "-o", name)
        return name

    def need_reference_data(self):
        if not SHARED.is_dir():
            self.assertNotEqual(os.environ.get("CI"), "true", f"the reference data are missing from {SHARED}")
            self.skipTest(f"no reference data in {SHARED}; set MLOGA_SHARED")


def rows(text):
    return [tuple(line.split("\t")) for line in text.splitlines() if not line.startswith("#")]
