-- Rows of one case do not overwrite each other's codes. A later report may correct a diagnosis, but rows of the same
-- date correct nothing, and corrections seldom do more than refine it in most of the cases.
-- severity: warning
{{ skip_unless(given('cases', 'condition'), 'the cases have no codes') -}}
{% set limit = thresholds.identifiers -%}
with replaced as (
    select
        winner,
        is_simultaneous,
        substr(superseded.condition, 1, 3) = substr(winning_condition, 1, 3) as is_refined,
        {% if has('intermediate.condition_codes') -%}
        codes.condition,
        not exists (
            select 1 from intermediate.condition_codes as kept
            where kept.condition = codes.condition
                and kept.code = {{ 'coalesce(joined.condition, winning_condition)' if settings.cases.row_per_code else 'winning_condition' }}
        ) as is_lost,
        {%- else -%}
        {{ full_name('condition') }} as condition,
        superseded.condition <> winning_condition as is_lost,
        {%- endif %}
        superseded.record
    from intermediate.superseded_reports as superseded
    {% if settings.cases.row_per_code -%}
    left join intermediate.joined_codes as joined on joined.record = superseded.winner
    {% endif -%}
    {% if has('intermediate.condition_codes') -%}
    join intermediate.condition_codes as codes on codes.code = superseded.condition
    {% endif -%}
    where both_count and superseded.condition <> 'Unknown'
),

losses as (
    select condition, count(distinct winner) as cases, min(record) as record
    from replaced
    cross join (
        select count(distinct case when is_lost and not is_refined then winner end)
            >= greatest({{ limit.fewest }}, {{ limit.recoded_share }} * count(distinct winner)) as is_usual
        from replaced
    ) as overall
    where is_lost and (is_simultaneous or is_usual)
    group by condition
)

select 'codes-overwritten' as code, losses.condition, concat(
    'Rows with one case_id have different conditions, and only the last counts. Cases that ''', losses.condition, ''' loses: ',
    cases, ', the first at ', file, ', line ', line, '. ',
    {% if settings.cases.row_per_code -%}
    'row_per_code joins only the rows of one file and report_date, so put a case''s codes together.'
    {%- else -%}
    'If each row is one of the case''s codes, set row_per_code = true under [cases], and give them in one file with one report_date.'
    {%- endif %}
) as message
from losses
join landed.cases as reports on reports.record = losses.record
