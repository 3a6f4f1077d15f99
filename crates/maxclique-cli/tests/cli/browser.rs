//! The report in a real browser. `docs/testing.md` says how to run this.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};

use crate::run;

/// The report allows no scripts, so another page looks into it.
const INSPECTOR: &str = r#"<iframe src="report.html" width="1400" height="900"></iframe><pre></pre>
<script>
onload = () => {
  const page = frames[0].document, all = selector => [...page.querySelectorAll(selector)];
  const isInside = (inner, outer) => inner.left >= outer.left - 1 && inner.right <= outer.right + 1
    && inner.top >= outer.top - 1 && inner.bottom <= outer.bottom + 1;
  const box = element => element.getBoundingClientRect();
  const labels = all("svg text").filter(text => text.textContent.trim());
  document.querySelector("pre").textContent = JSON.stringify({
    heading: page.querySelector("h2").textContent,
    foreign: all("img, script, link, [src], [href]").length,
    requests: frames[0].performance.getEntriesByType("resource").length,
    plots: all("svg").filter(svg => box(svg).width > 500 && box(svg).height > 300).length,
    clipped: labels.filter(text => !isInside(box(text), box(text.ownerSVGElement))).map(text => text.textContent),
    labels: labels.map(text => text.textContent.trim()),
    markers: new Set([...all("svg")[0].querySelectorAll("polygon")].map(marker =>
      [...marker.points].map(point => [point.x - marker.points[0].x, point.y - marker.points[0].y]).join())).size,
  }).replace(/[<>&]/g, character => "\\u00" + character.charCodeAt(0).toString(16));
};
</script>"#;

#[test]
#[ignore = "needs Chromium"]
fn the_report_renders_offline_with_its_names_as_text() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    let graph = path("<img src=x onerror=alert(1)> & co.clq");
    assert_eq!(run(&["generate", "random", "120", "0.7", "-o", &graph], "").code, Some(0));
    assert_eq!(run(&["study", "report", &graph, "-o", &path("report.html")], "").code, Some(0));
    fs::write(path("inspector.html"), INSPECTOR).unwrap();

    let mut browser = Command::new(std::env::var("CHROMIUM").unwrap_or("chromium".to_owned()));
    browser.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
    ]);
    browser.args(["--disable-background-networking", "--disable-component-update"]);
    browser
        .args(["--allow-file-access-from-files", &format!("--user-data-dir={}", path("profile"))]);
    if Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n") {
        browser.arg("--no-sandbox");
    }
    let output =
        browser.args(["--dump-dom", &format!("file://{}", path("inspector.html"))]).output();
    let dom = String::from_utf8(output.expect("Chromium starts").stdout).unwrap();
    let seen =
        dom.split_once("<pre>").and_then(|(_, rest)| rest.split_once("</pre>")).expect(&dom).0;
    let seen: Value = serde_json::from_str(seen).expect(seen);

    assert_eq!(seen["heading"], graph);
    assert_eq!(
        [&seen["foreign"], &seen["requests"], &seen["plots"], &seen["markers"]],
        [0, 0, 6, 6]
    );
    assert_eq!(seen["clipped"], json!([]));
    for label in ["Simulated speedup", "linear", "resplit", "stealing (model)", "unavoidable"] {
        assert!(seen["labels"].as_array().unwrap().contains(&json!(label)), "{label}");
    }
}
