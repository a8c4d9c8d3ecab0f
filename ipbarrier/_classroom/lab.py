"""Copy the course to a reader's folder, and open JupyterLab there."""

from pathlib import Path
from urllib.parse import quote

from . import CommandError
from .course import course_folder, lessons
from .files import Delivery, deliver
from .kernel import OwnKernel
from .solutions import is_without_solutions, notebook_bytes
from .widgets import pre_save_hook


def copy(folder: Path, solutions: bool = True, beside: bool = False) -> Delivery:
    folder = folder.expanduser().resolve()
    if folder == course_folder():
        if not solutions:
            raise CommandError(f"{folder} holds the course itself. Give another folder.")
        return Delivery(folder)
    notebooks = {path.name: notebook_bytes(path, solutions) for path in lessons()}
    delivery = deliver(notebooks, folder, beside)
    print(delivery, flush=True)
    _offer_new_editions(delivery)
    return delivery


def _offer_new_editions(delivery: Delivery) -> None:
    if delivery.outdated:
        print(
            f"There is a new edition of {len(delivery.outdated)} of the notebooks that you have "
            "changed.\nTo get ours beside yours, run this again with --beside.",
            flush=True,
        )


def lab(folder: Path, port: int | None, browser: bool, beside: bool = False) -> None:
    from jupyterlab.labapp import LabApp

    delivery = copy(folder, not is_without_solutions(folder.expanduser()), beside)
    first = f"/lab/tree/{quote(lessons()[0].name)}"
    # As arguments, these outrank the user's Jupyter configuration files.
    arguments = [
        f"--ServerApp.root_dir={delivery.folder}",
        "--ServerApp.ip=127.0.0.1",
        "--ServerApp.allow_root=True",  # in a container there is often no other user
        f"--ServerApp.open_browser={browser}",
        # Snap browsers, a Windows browser under WSL, and any browser under the Microsoft Store's
        # Python cannot read Jupyter's redirect file. Open the address, with its token, instead.
        "--ServerApp.use_redirect_file=False",
        f"--ServerApp.kernel_spec_manager_class={OwnKernel.__module__}.{OwnKernel.__name__}",
        f"--ContentsManager.pre_save_hook={pre_save_hook.__module__}.{pre_save_hook.__name__}",
        f"--LabApp.default_url={first}",
        f"--LabApp.open_browser={browser}",
        # Nothing here should reach for the network.
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.news_url=None",
        f"--LabApp.app_settings_dir={Path(__file__).with_name('settings')}",
    ]
    if port is not None:
        arguments.append(f"--ServerApp.port={port}")
    server = LabApp.initialize_server(arguments)
    # Once more, since the server's log will have pushed it off the screen.
    server.io_loop.add_callback(_offer_new_editions, delivery)
    server.start()
