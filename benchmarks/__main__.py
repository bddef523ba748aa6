"""Run every benchmark, or those named: `python -m benchmarks [rooted unrooted ...]`."""

import subprocess
import sys

SECTIONS = ("rooted", "unrooted", "limits", "matching", "reading", "figures", "window", "many")


def main() -> None:
    chosen = sys.argv[1:] or SECTIONS
    if not set(chosen) <= set(SECTIONS):
        sys.exit(f"usage: python -m benchmarks [{' '.join(SECTIONS)}]")
    for section in chosen:
        print(f"\n## {section}\n", flush=True)
        subprocess.run([sys.executable, "-m", f"benchmarks.{section}"], check=True)


if __name__ == "__main__":
    main()
