use crate::support::Sandbox;

#[test]
fn a_line_becomes_a_record() {
    let ran = Sandbox::new()
        .write("tiny.txt", "1....2....3....4\n")
        .run("convert tiny.txt")
        .exits(0);
    let record = r#"{"version":1,"id":"tiny","size":4,"givens":"1....2....3....4","source":{"file":"tiny.txt","line":1}}"#;
    assert_eq!(ran.stdout.trim_end(), record);
}
