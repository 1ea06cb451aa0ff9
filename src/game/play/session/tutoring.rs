//! What the table tells the model of the player, and asks of it.

use puzzles::{
    Difficulty,
    journey::{Outcome, Wish},
};

use super::{Origin, Seat, Services, Table};
use crate::game::{presentation::boards::Board, services::generation::Wanted};

impl<K: Board> Table<K> {
    fn report(&self, outcome: Outcome, services: &mut Services<K>) {
        if let Some(session) = &self.session {
            let settings = services.rules.value.clone();
            services.tutor.review(session.play.puzzle(), session.brief.clone(), outcome, settings);
        }
    }

    pub(super) fn report_any_win(&mut self, services: &mut Services<K>) {
        if let Some(session) = &mut self.session
            && !session.is_reviewed
            && !session.is_untouched()
            && session.play.is_solved()
        {
            session.is_reviewed = true;
            let outcome = session.effort.outcome();
            self.report(outcome, services);
        }
    }

    /// To ask for another puzzle in place of a generated one that was begun is to give up.
    pub(super) fn give_up(&self, services: &mut Services<K>) {
        if let Some(session) = &self.session
            && matches!(session.origin, Origin::Generated { .. } | Origin::Journey)
            && !(session.is_untouched() && session.effort.outcome().is_success())
            && !session.play.is_solved()
            && !services.generator.is_working()
        {
            self.report(Outcome::GaveUp, services);
        }
    }

    /// Outside the Journey, easier and harder are the grades on either side.
    pub(super) fn grant(&mut self, wish: Wish, services: &mut Services<K>) {
        if self.seat == Seat::Journey {
            if wish == Wish::Easier {
                self.give_up(services);
            }
            match wish {
                Wish::Easier => services.notices.inform("The next few will be easier"),
                Wish::Harder => services.notices.inform("The next few will be harder"),
                _ => {}
            }
            services.tutor.wish(wish);
            return self.ask_for_another(services);
        }
        let step = if wish == Wish::Easier { -1 } else { 1 };
        if let Ok(grade) = Difficulty::try_from(i64::from(self.difficulty.get()) + step) {
            self.set_difficulty(grade, services);
        }
    }

    pub(super) fn test_out(&mut self, services: &mut Services<K>) {
        let chapter = services.tutor.journey.test_in_reach().filter(|_| self.seat == Seat::Journey);
        if let Some(title) = chapter.map(|chapter| chapter.title.clone()) {
            self.grant(Wish::Test(title), services);
        }
    }

    /// Starts on the puzzle that is likeliest to be wanted next. After a lock there is none.
    pub(super) fn make_ahead(&self, services: &mut Services<K>) {
        let Some(session) = &self.session else { return };
        let wanted = match (self.seat, &session.brief) {
            (Seat::Lock, _) => return,
            (Seat::Journey, Some(brief)) => {
                Wanted::Next(services.tutor.after_winning(session.play.puzzle(), brief), 0)
            }
            _ => self.wanted(0, &services.tutor),
        };
        services.generator.make_ahead(&wanted);
    }
}
