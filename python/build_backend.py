"""The hooks by which pip builds the package (PEP 517).

They need only make and the standard library, so that pip works offline.
Make reads BUILD, CC, CFLAGS and PKG_CONFIG_PATH from the environment.
"""

import base64
import hashlib
import io
import os
import re
import subprocess
import sysconfig
import tarfile
import zipfile
from pathlib import Path

_ROOT = Path(__file__).resolve().parent.parent
_VERSION = re.findall(
    r'#define RS_VERSION "(.*)"',
    (_ROOT / "include/rowsmith/base.h").read_text(encoding="utf-8"))[0]
_NAME = f"rowsmith-{_VERSION}"
_METADATA = f"""\
Metadata-Version: 2.1
Name: rowsmith
Version: {_VERSION}
Summary: Check, derive and emit Rosenbrock and Runge-Kutta methods
Requires-Python: >=3.9
Provides-Extra: scipy
Requires-Dist: numpy; extra == "scipy"
Requires-Dist: scipy; extra == "scipy"
""".encode()


def _make(name: str) -> Path:
    """Makes the file of this name in the build folder."""
    path = Path(os.environ.get("BUILD", "build"), name)
    jobs = [] if "-j" in os.environ.get("MAKEFLAGS", "") else [
        f"-j{os.cpu_count() or 1}"]
    target = "dist" if name.endswith(".tar.gz") else str(path)
    if subprocess.run(["make", *jobs, target], cwd=_ROOT).returncode:
        raise SystemExit(
            "rowsmith: make failed, for the reason above. `make libraries` "
            "installs the C libraries that it needs.")
    return _ROOT / path


def _record(name: str, data: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest())
    return f"{name},sha256={digest.decode().rstrip('=')},{len(data)}\n"


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: object = None) -> str:
    tag = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
    info = f"{_NAME}.dist-info"
    package = _ROOT / "python/rowsmith"
    files = {f"rowsmith/{path.name}": path.read_bytes()
             for path in sorted(package.glob("*.py"))}
    files["rowsmith/py.typed"] = b""
    files["rowsmith/librowsmith.so"] = _make(
        f"librowsmith.so.{_VERSION}").read_bytes()
    files[f"{info}/LICENSE"] = (_ROOT / "LICENSE").read_bytes()
    files[f"{info}/METADATA"] = _METADATA
    files[f"{info}/WHEEL"] = (
        "Wheel-Version: 1.0\nGenerator: rowsmith\n"
        f"Root-Is-Purelib: false\nTag: {tag}\n").encode()
    record = "".join(_record(name, data) for name, data in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    wheel_name = f"{_NAME}-{tag}.whl"
    with zipfile.ZipFile(Path(wheel_directory, wheel_name), "w") as wheel:
        for name, data in files.items():
            member = zipfile.ZipInfo(name)
            member.external_attr = 0o100644 << 16
            wheel.writestr(member, data, zipfile.ZIP_DEFLATED)
    return wheel_name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    """The tarball of `make dist`, with the package's metadata."""
    name = f"{_NAME}.tar.gz"
    with tarfile.open(_make(name)) as source, \
            tarfile.open(Path(sdist_directory, name), "w:gz") as sdist:
        for member in source:
            sdist.addfile(member, source.extractfile(member))
        member = tarfile.TarInfo(f"{_NAME}/PKG-INFO")
        member.size = len(_METADATA)
        sdist.addfile(member, io.BytesIO(_METADATA))
    return name
