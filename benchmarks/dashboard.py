"""How long the Network page takes, in a real browser on the same machine.

Needs Playwright and a `chromium` on the PATH. Each time runs from the user's action until the
browser shows the new drawing.
"""

import shutil
import socket
import statistics
import subprocess
import time

from playwright.sync_api import sync_playwright

from planner.formats.yaml_file import dump
from synthetic import mixed_links
from timing import RAILSPAN, report

FLAGS = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]
HOVERS = "JSON.stringify(document.querySelector('.js-plotly-plot')?.data?.map(t => t.hovertext))"


def redrawn_s(page, action):
    before = page.evaluate(HOVERS)
    start = time.perf_counter()
    action()
    page.wait_for_function(
        f"before => ![before, undefined].includes({HOVERS})", arg=before, polling=10
    )
    seconds = time.perf_counter() - start
    page.wait_for_timeout(1500)
    return seconds


with socket.create_server(("127.0.0.1", 0)) as probe:
    port = probe.getsockname()[1]
command = [*RAILSPAN, "dashboard", "latvia-ring", "--no-browser", "--port", str(port)]
with (
    subprocess.Popen(command, stdout=subprocess.DEVNULL) as server,
    sync_playwright() as playwright,
):
    try:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        time.sleep(8)
        page.goto(f"http://127.0.0.1:{port}")
        page.get_by_role("tab", name="Defaults").click()
        page.wait_for_timeout(3000)
        reserve, edits_s = page.get_by_role("textbox", name="Reserve"), []
        for reserve_db in range(4, 11):
            reserve.fill(str(reserve_db))
            edits_s.append(redrawn_s(page, lambda: page.keyboard.press("Enter")))
        report(
            "An edit to latvia-ring, redrawn (median of 7)",
            statistics.median(edits_s),
            "s",
            "under 0.5",
        )

        file = {
            "name": "big.yaml",
            "mimeType": "text/yaml",
            "buffer": dump(mixed_links(1000)).encode(),
        }
        opened_s = redrawn_s(page, lambda: page.locator("input[type=file]").set_input_files(file))
        report("1,000 mixed links, uploaded and drawn", opened_s, "s", "under 3")
    finally:
        server.kill()
