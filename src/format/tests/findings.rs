//! Inputs that fuzzing found fault with.

use super::*;

#[test]
fn control_characters_in_a_title_do_not_make_a_named_format_binary() {
    let mut record = Record::new("p", draft(Shape::CLASSIC, Kind::Classic, 1));
    record.source.title = Some("a\0\0\0\0\x10\x05b".into());
    let csv = Format::named("csv").unwrap();
    let bytes = write(csv, std::slice::from_ref(&record)).unwrap();
    let mut reader = ReadOptions::new()
        .format(csv)
        .stream("test", Cursor::new(bytes))
        .unwrap();
    assert_eq!(
        reader.next().unwrap().unwrap().source.title,
        record.source.title
    );
}

#[test]
fn a_few_far_flung_cages_do_not_shrink_the_grid() {
    for text in [
        "9 r1c3 r6c5 r7c9\n8 r1c6 r9c4\n",
        "\"0|2,5|4,6|8\",9\n\"0|5,8|3\",8\n",
    ] {
        let record = read(text).unwrap().remove(0);
        assert_eq!(record.draft.shape, Shape::CLASSIC, "{text}");
        assert!(write(Format::named("cage-list").unwrap(), &[record]).is_err());
    }
}

#[test]
fn a_row_of_a_csv_with_a_number_and_a_flag_is_not_a_salam_header() {
    let record = Record::new(
        "45",
        draft(Shape::CLASSIC.with_diagonals(true), Kind::Killer, 1),
    );
    let bytes = write(Format::named("csv").unwrap(), std::slice::from_ref(&record)).unwrap();
    assert_eq!(drafts(bytes), Ok(vec![record.draft]));
}
