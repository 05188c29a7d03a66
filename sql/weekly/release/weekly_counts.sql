-- A threshold is made from earlier weeks, and would give away one that is hidden or not listed. It is
-- shown only when they all are. The alert is kept whenever the week's own count is.
with counts as (
    select *, {{ suppression_of('cases', week_cell()) }} as suppression from main.weekly_counts
),

assessed as (
    select *, count(*) filter (suppression is null) over baseline = {{ ears_weeks() }} as baseline_shown
    from counts
    window baseline as {{ ears_baseline(cols('condition', by)) }}
)

select
    {{ cols('condition', by, 'week_year', 'week', 'week_start') }},
    {{ shown(printed('cases')) }} as cases,
    {{ shown('round(threshold, ' ~ (0 if rounds() else 1) ~ ')', 'suppression is null and baseline_shown') }} as threshold,
    {{ shown('alert') }} as alert,
    {{ released_note('note', ('threshold is not null and not baseline_shown', 'the threshold rests on weeks that are not shown')) }}
        as note,
    suppression,
    coalesce(suppression is null and cases >= 10, false) as reliable    -- {{ reliable_means('count') }}
from assessed
