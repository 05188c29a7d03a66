-- The wording of each reason to set a row aside. The models use only the key.
-- 'read', 'used' and 'rejected' are their own wording.
-- grain: reason_key
select
    reason_key,     -- What the models call it
    reason          -- What meta.attrition calls it
from (values
    ('left_out_by_where', 'left out by where'),
    ('total_row', 'total row'),
    ('delivered_twice', 'same file delivered twice'),
    ('unknown_age', 'unknown age'),
    ('no_figure', 'no figure'),
    ('repeated_figure', 'repeated figure'),
    ('after_as_of', 'reported after the as-of date'),
    ('no_condition', 'meets no condition'),
    ('same_episode', 'same episode as an earlier report'),
    ('outside_ages', 'outside the ages covered'),
    ('before_period', 'before the period reported'),
    ('after_period', 'after the period reported'),
    ('in_gap', 'dated in a gap'),
    ('another_code', 'another code of the same case'),
    ('superseded', 'superseded by a later report'),
    ('netted_off', 'correction taken off earlier counts'),
    ('status_not_counted', 'status not counted'),
    ('before_study', 'before the study window'),
    ('after_study', 'after the study window'),
    ('zero_count', 'count of zero'),
    ('not_in_cohort', 'person not in the cohort'),
    ('not_an_outcome', 'not an outcome'),
    ('outside_follow_up', 'outside follow-up'),
    ('same_event', 'same event as another row'),
    ('after_first_event', 'after the first event'),
    ('in_washout', 'during washout')
) as reasons(reason_key, reason)
