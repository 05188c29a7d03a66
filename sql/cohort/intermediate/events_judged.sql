-- Every row of the events source with its verdict. A row that is not counted may still start a washout.
-- grain: record
-- stored: view
with fates as (
    select
        event_rows.record,
        min(event_rows.person) as person,
        min(event_rows.moment) as moment,
        bool_or(meanings.is_event) as is_event,
        bool_or(occurrences.is_counted or occurrences.outcome is null and meanings.outcome is null) as is_counted,
        event_rows.record > min(event_rows.record) over (
            partition by min(event_rows.person), event_rows.outcome_value, event_rows.event_time
        ) as is_copy
    from intermediate.event_rows as event_rows
    left join intermediate.outcome_values as meanings
        on meanings.found_in = 'events' and meanings.outcome_value = event_rows.outcome_value
    left join intermediate.occurrences as occurrences
        on {{ same('occurrences', 'event_rows', 'person', 'event_time') }} and occurrences.outcome = meanings.outcome
    group by event_rows.record, event_rows.outcome_value, event_rows.event_time
)

select
    {{ unjudged('given_rows') }},
    {{ verdict(
        'given_rows',
        ('given_rows.outcome is null', "'outcome'", 'null', "'is blank'"),
        ('fates.person is null', "'person not in the cohort'"),
        ('not fates.is_event', "'not an outcome'"),
        ('fates.moment is null', "'outside follow-up'"),
        ('fates.is_copy', "'same event as another row'"),
        ('not fates.is_counted', "'after the first event'" if cohort.washout == cohort.never else "'during washout'")
    ) }}
from landed.events as given_rows
left join fates on fates.record = given_rows.record
