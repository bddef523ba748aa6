"""Time one `compare` in the working folder's checkout: `python -P probe.py FIRST SECOND OPTIONS`.

It uses the public interface alone, so that it can measure any release. It prints JSON.
"""

import json
import resource
import sys
import time
import zlib
from pathlib import Path


def main() -> None:
    import engine
    from mastgui import compare, parse_trees, read_trees

    if not (engine.is_compiled() and Path(engine.__file__).is_relative_to(Path.cwd())):
        sys.exit(f"{Path.cwd()} has no compiled engine.")
    options = json.loads(sys.argv[3])
    compare(*parse_trees("(a,(b,c));(b,(a,c));", "to load the code"), **options)
    trees = [read_trees(path)[0] for path in sys.argv[1:3]]
    start = time.perf_counter()
    result = compare(*trees, **options)
    found = {"seconds": time.perf_counter() - start, "size": result.size, "shared": result.shared}
    found["usage"] = resource.getrusage(resource.RUSAGE_SELF)  # Before the names take any memory.
    print(json.dumps(found | {"digest": zlib.crc32("\n".join(sorted(result.agreement)).encode())}))


if __name__ == "__main__":
    main()
