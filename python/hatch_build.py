"""Puts the native library in the wheel. It is built from the repository, unless GEOMFPOP_NATIVE names a folder that has it."""

import os
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

REPOSITORY = Path(__file__).resolve().parent.parent


class NativeLibrary(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        folder = Path(os.environ.get("GEOMFPOP_NATIVE") or build_library())
        for library in folder.glob("*.so"):
            build_data["force_include"][str(library)] = f"geomfpop/native/{library.name}"
        build_data["force_include"][str(REPOSITORY / "LICENSE")] = "geomfpop/LICENSE"

        # The library does not link against Python, so one wheel serves every version.
        this_platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data["tag"] = f"py3-none-{os.environ.get('GEOMFPOP_PLATFORM', this_platform)}"
        build_data["pure_python"] = False


def build_library() -> Path:
    script = REPOSITORY / "scripts" / "build-native.sh"
    folder = REPOSITORY / "artifacts" / "native" / "library"
    if sys.platform == "win32":
        sys.exit("error: the geomfpop package is built for Linux and macOS. On Windows, install it under WSL.")
    if not script.exists():
        sys.exit("error: building geomfpop needs its whole repository, and not only the folder python/.")
    if subprocess.run([script, folder], check=False).returncode != 0:
        sys.exit("error: the engine could not be built, for the reason above.")
    return folder
