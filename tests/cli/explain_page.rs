//! The page that `explain --to html` writes, in a real browser.

use fantoccini::key::Key;
use serde_json::json;

use crate::browser::browse;
use crate::grade::with_puzzles;
use crate::support::Sandbox;

#[tokio::test]
async fn a_killer_is_stepped_to_its_solution_and_filtered_on_the_way() {
    let sandbox = with_puzzles(1);
    sandbox.run("explain killers.jsonl -o page.html").exits(0);
    let steps = sandbox
        .run("explain killers.jsonl --to jsonl")
        .exits(0)
        .records();
    let solution = sandbox.run("solve killers.jsonl").records()[0]["solution"].clone();
    browse(&sandbox, async move |page| {
        page.click("#next").await;
        assert_eq!(page.text("#sentence").await, steps[0]["text"]);
        let removals = steps[0]["eliminations"].as_array().unwrap().len();
        assert_eq!(
            page.eval("document.querySelectorAll('#board .spot.removed').length")
                .await,
            removals
        );
        page.press(&format!("{}{}{}", Key::Right, Key::Right, Key::Left))
            .await;
        assert_eq!(page.text("#sentence").await, steps[1]["text"]);
        page.click("#hardest").await;
        assert!(page.text("#rule").await.starts_with('★'));

        // The first target is the number of row 1. At full speed the filter plays to its end.
        page.eval("document.getElementById('speed').value = 10")
            .await;
        page.click("#first").await;
        page.click("#targets .target").await;
        page.wait_for("#filter-next:disabled").await;
        assert_eq!(page.text("#phases [aria-current]").await, "Removals");
        assert_eq!(
            page.eval("document.querySelectorAll('#graph .edge.matched').length")
                .await,
            9
        );
        page.press(&Key::Escape.to_string()).await;

        page.click("#play").await;
        page.wait_for("#steps li:nth-child(n + 3) [aria-current]")
            .await;
        page.click("#play").await;
        assert_eq!(page.text("#play").await, "Play");
        page.click("#first").await;
        page.press(&Key::Right.repeat(steps.len() + 1)).await;
        assert_eq!(page.text("#count").await, "Solved");
        assert_eq!(
            page.text("#board .entered").await.replace(' ', ""),
            solution
        );

        // The filter on a row with four components, and on two cells that need an augmenting path.
        let row =
            "'18 23 23 245 456 456 279 378 23589'.split(' ').map(cell => [...cell].map(Number))";
        let left = page
            .eval(&format!(
                "cagewright.allDifferent({row}).left.map(cell => cell.join('')).join(' ')"
            ))
            .await;
        assert_eq!(left, "1 23 23 45 456 456 79 78 89");
        let kinds =
            page.eval("cagewright.allDifferent([[1, 2], [1]]).events.map(it => it.kind).join(' ')");
        assert_eq!(
            kinds.await,
            "graph greedy greedy path moved matched components cut done"
        );
    })
    .await;
}

#[tokio::test]
async fn a_title_stays_text_and_the_page_fits_a_phone() {
    let title = "</title></script><script>console.error(1)</script><img src=x><!--{{script}}-->";
    let record = json!({"id": title, "size": 4, "givens": "1.3..4.22.4..3.1", "source": {"title": title, "author": "<b>"}});
    let sandbox = Sandbox::new();
    sandbox
        .pipe("explain -o page.html", record.to_string())
        .exits(0);
    browse(&sandbox, async move |page| {
        assert_eq!(page.text("h1").await, format!("{title}, by <b>"));
        assert_eq!(
            page.eval("document.querySelectorAll('img, b').length")
                .await,
            0
        );
        page.0.set_window_size(360, 740).await.unwrap();
        page.click("#next").await;
        assert_eq!(
            page.eval("document.documentElement.scrollWidth <= innerWidth && innerWidth <= 500")
                .await,
            true
        );
    })
    .await;
}
