"""Every flag that has been released. One leaves this list only with an upgrade step in CHANGELOG.md."""
import shutil

from program import ProgramTest

ORDER_FORMATS = ("pairs", "positions", "inverse", "webgraph32", "webgraph64", "npy")
READING = ["--format edges", "--weighted", "--volumes volumes.txt", "--directed", "--undirected", "--header",
           "--no-header", "--columns 2,1", "--columns 1,2,3", "--format adjacency"]
RUNNING = ["--threads 2", "--runtime tbb", "--runtime openmp", "--pin", "-q", "--quiet", "--memory 1G"]
WEBGRAPH = ["--window 3", "--max-ref-count -1", "--min-interval-length 0", "--zeta-k 5"]
PRESETS = [f"--preset {name}" for name in ("fast", "default", "best", "paper", "paper-fast", "paper-slow")]
GOALS = ["--objective distance", "--objective gap", "--objective locality", "--objective size", "--seed 7",
         *PRESETS]
METHODS = "multiscale natural random lex gray shingle double-shingle llp spectral minla bfs rcm bisection".split()
SOLVING = [*GOALS, *READING, *RUNNING, *(f"--method {name}" for name in METHODS),
           *(f"--order-format {name}" for name in ORDER_FORMATS), "--time-limit 0.05", "--initial tiny.order",
           "--report r.json", "-v", "--verbose", "--test-vectors 3", "--jor-iterations 4", "--omega 0.7",
           "--theta1 0.4", "--theta2 0.4", "--interpolation-order 2", "--grow", "--coarsest 4",
           "--compatible-sweeps 2", "--gauss-seidel-sweeps 2", "--reach 3", "--window-size 4",
           "--nodes 9", "--bipartite", "--update tiny.order"]
WRITING = [f"--to {name}" for name in ("edges", "mtx", "metis --lossy", "bv", "mlg")]
FLAGS = {
    "pack tiny.txt --output out": SOLVING + ["--no-ids"],
    "unpack tiny.mlg -o out": WRITING + RUNNING,
    "neighbours tiny 1": RUNNING + ["--order-format pairs"],
    "convert tiny.zip -o out": ["--member tiny.txt", "--to npy --lossy", "--to edge-index --lossy"],
    "apply tiny.txt tiny.order -o out.txt": ["--keep-rows"],
    "apply nodes.txt tiny.order -o out.txt": ["--node-data"],
    "plot tiny.txt -o out.pdf": ["--size 300", "--size 400x200"],
    "order tiny.txt --output out": SOLVING,
    "compress tiny.txt -o out": SOLVING + WEBGRAPH,
    "decompress tiny --output out": WRITING + RUNNING + ["--order-format pairs"],
    "score tiny.txt tiny.order": READING + RUNNING + WEBGRAPH + ["--json", "--order-format pairs"],
    "apply tiny.txt tiny.order -o out": READING + RUNNING + WEBGRAPH + WRITING + ["--order-format pairs"],
    "convert tiny.txt -o out": READING + RUNNING + WEBGRAPH + WRITING,
    "compare tiny.txt": READING + RUNNING + PRESETS + ["--methods bfs,rcm", "--csv", "--json", "--html p", "--seed 7"],
    "plot tiny.txt -o out.png": READING + RUNNING + GOALS + ["tiny.order --order-format pairs"],
    "generate rmat --nodes 50 -o out": RUNNING + WRITING + ["--degree 3", "--shuffle", "--seed 7"],
    "scale tiny.txt --repeat 1": READING + GOALS + ["--threads 1,2", "--runtime tbb,openmp", "--pin", "--csv", "--json",
                                                    "--plot s.svg", "-o s", "--command pack", "-q", "--quiet"],
    "scale grid --weak --nodes 30 --repeat 1": ["--degree 3"],
}


class Flags(ProgramTest):
    def test_every_subcommand_takes_its_flags(self):
        self.write("tiny.txt", "1 2 1\n1 2 2\n2 3 1\n3 4 4\n")
        self.write("tiny.order", "1\t3\n2\t1\n3\t0\n4\t2\n")
        self.write("nodes.txt", "1 a\n2 b\n3 c\n4 d\n")
        self.write("volumes.txt", "1 2\n")
        shutil.make_archive(self.folder / "tiny", "zip", self.folder, "tiny.txt")
        self.mloga("pack", "tiny.txt", "--arcs-only", "-o", "tiny.mlg")
        self.mloga("compress", "tiny.txt", "--arcs-only", "-o", "tiny")
        for command, flags in FLAGS.items():
            for flag in flags:
                with self.subTest(command=command, flag=flag):
                    self.mloga(*command.split(), *flag.split())
