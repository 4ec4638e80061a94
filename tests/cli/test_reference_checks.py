"""The checks that come with the reference data: nothing is lost, and a file has one reading or gets a question."""
import subprocess
import sys

from program import MLOGA, SHARED, ProgramTest


class ReferenceChecks(ProgramTest):
    def check(self, tool, *words):
        self.need_reference_data()
        done = subprocess.run([sys.executable, SHARED / "tools" / tool, MLOGA, *words], capture_output=True, text=True)
        self.assertRegex(done.stdout, r"(?m)^(\d+) of \1 hold")

    def test_values(self):
        self.check("check-values")

    def test_inputs(self):
        for folder in "inputs", "more-inputs", "new-inputs":
            with self.subTest(folder):
                self.check("check-inputs", SHARED / folder)
