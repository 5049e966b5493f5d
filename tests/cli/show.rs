use crate::support::{Sandbox, example};

const TITLED: &str =
    r#"{"size":4,"givens":"1.3..4.22.4..3.1","source":{"title":"<b>Ünï</b> & (co)\u001b"}}"#;

#[test]
fn the_terminal_drawing_has_the_solution_and_no_escape_codes() {
    insta::assert_snapshot!(Sandbox::new().pipe("show --solution", TITLED).exits(0).stdout, @"
    <b>Ünï</b> & (co)
    ┏━━━━━━┳━━━━━━┓
    ┃ 1  2 ┃ 3  4 ┃
    ┃ 3  4 ┃ 1  2 ┃
    ┣━━━━━━╋━━━━━━┫
    ┃ 2  1 ┃ 4  3 ┃
    ┃ 4  3 ┃ 2  1 ┃
    ┗━━━━━━┻━━━━━━┛
    ");
}

#[test]
fn an_svg_is_well_formed_and_keeps_a_title_as_text() {
    let svg = Sandbox::new()
        .pipe("show --to svg --candidates", TITLED)
        .exits(0)
        .stdout;
    let mut reader = quick_xml::Reader::from_str(&svg);
    while reader.read_event().unwrap() != quick_xml::events::Event::Eof {}
    assert!(svg.contains("&lt;b&gt;Ünï&lt;/b&gt; &amp; (co)") && !svg.contains('\u{1b}'));
    assert_eq!(
        (
            svg.matches("class=\"given\"").count(),
            svg.contains("class=\"candidate\"")
        ),
        (8, true)
    );
}

#[test]
fn the_cells_of_a_problem_are_marked() {
    let (sandbox, broken) = (
        Sandbox::new(),
        example("killer.txt").replace("1 9 1 8 1 7", "1 9 1 8"),
    );
    assert_eq!(
        sandbox
            .pipe("show", &broken)
            .exits(1)
            .stdout
            .matches('*')
            .count(),
        1
    );
    assert!(
        sandbox
            .pipe("show --to svg", &broken)
            .exits(1)
            .stdout
            .contains("class=\"marked\" fill=\"#ffcdc8\" d=\"M0 200h100v100h-100z\"")
    );
}

#[test]
#[cfg(feature = "pictures")]
fn a_png_has_ink_where_the_grid_and_the_givens_are() {
    let sandbox = Sandbox::new();
    sandbox.pipe("show -o pictures/ --to png", TITLED).exits(0);
    let picture =
        tiny_skia::Pixmap::load_png(sandbox.path("pictures").join(&sandbox.list("pictures")[0]))
            .unwrap();
    // The bottom row is `.3.1`. A cell is 120 pixels, and the margin 30.
    let ink = |column: u32| {
        let inside = itertools::iproduct!(
            50 + column * 120..130 + column * 120,
            picture.height() - 130..picture.height() - 50
        );
        inside
            .filter(|&(x, y)| picture.pixel(x, y).unwrap().red() < 100)
            .count()
            > 100
    };
    assert_eq!([0, 1, 2, 3].map(ink), [false, true, false, true]);
}

#[test]
#[cfg(feature = "pictures")]
fn a_pdf_has_several_to_a_page_with_levels_and_then_answers() {
    let sandbox = Sandbox::new();
    let puzzles = sandbox.run("generate --kind killer --count 5").stdout + TITLED;
    sandbox.pipe("show -o book.pdf", puzzles).exits(0);
    let output = std::process::Command::new("pdftotext")
        .arg(sandbox.path("book.pdf"))
        .arg("-")
        .output()
        .unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    let text = String::from_utf8(output.stdout).unwrap();
    let pages: Vec<&str> = text.split_terminator('\u{c}').collect();
    assert_eq!(
        pages
            .iter()
            .map(|page| page.matches("killer-0-").count())
            .collect::<Vec<_>>(),
        [4, 1, 5]
    );
    assert!(
        pages[1].contains("<b>Ünï</b> & (co)")
            && pages[1].contains("easy")
            && pages[2].contains("Answers")
    );
}
