import os
import re
import subprocess
from pathlib import Path

from program import MLOGA, ROOT, ProgramTest, rows

FLAG = r"--[a-z][a-z0-9-]*"


class Manual(ProgramTest):
    def helps(self):
        names = re.findall(r"^  ([a-z]+)  ", self.mloga("--help").stdout, re.MULTILINE)
        self.assertIn("order", names)
        return {name: self.mloga(name, "--help").stdout for name in names}

    def test_version(self):
        self.assertRegex(self.mloga("--version").stdout, r"\Amloga \d+\.\d+\.\d+\n\Z")

    def test_each_help_opens_with_an_example_that_runs(self):
        self.generate(name="email-Enron.txt.gz")
        for name, text in self.helps().items():
            self.assertEqual(self.mloga("help", name).stdout, text)
            example = text.splitlines()[0].split()
            self.assertEqual(example[:3], ["Example:", "mloga", name])
            self.mloga(*example[2:])

    def test_the_examples_of_the_readme_and_the_manual_run_in_one_folder(self):
        self.generate(name="email-Enron.txt.gz")
        arcs = set(rows(self.read(self.generate())))
        for page, least in ("README.md", 5), ("docs/command-line.md", 12):
            examples = re.findall(r"(?:^|\| `)mloga (\w+ [^`\n]* -[^`\n]*)", (ROOT / page).read_text(), re.MULTILINE)
            self.assertGreaterEqual(len(examples), least)
            for example in examples:
                self.mloga(*example.split())
                if example.endswith("-o enron.txt"):
                    self.assertEqual(set(rows(self.read("enron.txt"))), arcs, example)

    def test_a_mistyped_word_gets_a_suggestion(self):
        for words, meant in ((["ordr"], "order"), (["order", "g", "--presett", "fast"], "--preset"),
                             (["order", "g", "--objective", "gaps"], "gap")):
            self.assertRegex(self.mloga(*words, status=2).stderr, f"(?i)did you mean '?{meant}")
        self.assertNotIn("mean", self.mloga("zzzzzzzz", status=2).stderr)

    def test_the_manuals_list_exactly_the_flags_that_exist(self):
        flags = {"--version", *re.findall(FLAG, "".join(self.helps().values()))}
        for page in ("command-line.md", "mloga.1"):
            self.assertEqual(set(re.findall(FLAG, (ROOT / "docs" / page).read_text().replace("\\-", "-"))), flags)

    def test_bash_completes_subcommands_flags_and_values(self):
        def completions(*words):
            script = ('source "$1"; COMP_WORDS=("${@:2}"); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); '
                      '_mloga; echo "${COMPREPLY[@]}"')
            path = f"{Path(MLOGA).parent}:{os.environ['PATH']}"
            command = ["bash", "-c", script, "-", ROOT / "scripts/completion.bash", "mloga", *words]
            return subprocess.check_output(command, text=True, env={**os.environ, "PATH": path}).split()

        self.assertEqual(completions("dec"), ["decompress"])
        self.assertEqual(completions("order", "--obj"), ["--objective"])
        self.assertEqual(completions("order", "--objective", ""), ["distance", "gap", "locality", "size"])
