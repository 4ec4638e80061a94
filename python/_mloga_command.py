"""The `mloga` command. It stands outside the package, so that it starts without importing NumPy."""
import os
import sys


def main() -> None:
    folder = os.path.join(os.path.dirname(__file__), "mloga", "bin")
    # The loader finds a wheel's libraries from the program's folder, which it has to be told where /proc is missing.
    os.execve(os.path.join(folder, "mloga"), ["mloga", *sys.argv[1:]], os.environ | {"LD_ORIGIN_PATH": folder})
