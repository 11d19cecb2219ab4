//! One damaged token gives one syntax error. `docs/language.md` quotes the figure that this prints.

use calc_lr::{Code, Source};
use test_support::texts::damage;

use crate::support::{examples, tokens_of};

#[test]
fn one_damaged_token_gives_one_error() {
    let programs = examples();
    let spares = tokens_of(&programs);
    let mut random = fastrand::Rng::with_seed(1);
    let mut broken = 0;
    let mut single = 0;
    let mut alone = 0;
    for program in programs.iter().cycle().take(1800) {
        let parsed =
            calc_lr::parse(Source::new("damaged.calc", damage(program, &spares, &mut random)).unwrap());
        let errors = parsed
            .diagnostics()
            .filter(|error| matches!(error.code(), Code::Syntax | Code::ReservedWord))
            .count();
        broken += usize::from(errors > 0);
        single += usize::from(errors == 1);
        alone += usize::from(errors == 1 && parsed.check().diagnostics().len() == 1);
    }
    println!("{broken} no longer parse; {single} get one syntax error; {alone} get no other error either");
    assert!(broken > 1400, "{broken}");
    assert!(single * 100 >= broken * 98, "{single} of {broken}");
    assert!(alone * 100 >= broken * 85, "{alone} of {broken}");
}
