-- The terms of prevalence, of what follows from it, and of the incidence proportion.
-- A pooled value is the mean of its years. A pooled prevalence has no limits, as the same people count in each year.
-- stored: view
{% set durations = settings.measures.duration_days -%}
with groups as (
    select
        totals.*,
        {% if durations %}durations.days / 365.25e0 as years_ill,{% endif %}
        case when day_covered then ill_on_day end as point,
        case when years_pooled = 1 then 'proportion' end as proportion,
        case
            when share_covered = 0 then 'the data do not cover this period'
            when share_covered is null then 'partial year of unknown length'
            when not populated then 'no population for this group'
            when population is null then 'the population is hidden, or has no estimate within two years'
            when population = 0 then 'the population is zero'
        end as population_obstacle,
        {{ notes(
            ('carried', "'population carried from the nearest estimate'"),
            ('no_earlier_onsets', "'the data have no onsets before this period, so people who fell ill earlier are missed'"),
            (literal(not given('cases', 'end_date')), "'with no end_date, nobody is taken to recover'"),
            ('ages_limited', "'counts only onsets within the ages covered, until the person outgrows them'"),
            ('years_pooled > 1', "'mean of the years'")
        ) }} as remark
    from intermediate.illness_totals as totals
    {% if durations -%}
    left join ({{ rows(durations.items() | list, name='varchar', days='double') }}) as durations
        on lower(trim(durations.name)) = lower(totals.condition)
    {%- endif %}
),

judged as (
    select
        *,
        {% for name, count in [('point', 'ill_on_day'), ('lifetime', 'ever_ill')] -%}
        coalesce(population_obstacle, case
            when not day_covered then 'the data do not cover the prevalence day'
            when {{ count }} is null and has_undated then 'contains a case with no event_date, or a hidden count'
            when {{ count }} is null then 'contains a hidden count'
            when {{ count }} > population then 'more people are counted than the population holds'
        end) as {{ name }}_obstacle,
        {% endfor -%}
        coalesce(population_obstacle, case
            when years_pooled > 1 and share_covered < 1 then 'a partial year cannot be averaged with whole ones'
            when ill_in_year is null then 'contains a hidden count'
            when ill_in_year > population then 'more people are counted than the population holds'
        end) as period_obstacle,
        case when point = population then 'everyone is ill' end as odds_obstacle,
        {{ notes(('true', 'remark'), ('years_pooled > 1', "'no limits, since the same people count in several years'")) }}
            as prevalence_remark
    from groups
)

select {{ keys }}, {{ terms(
    'period_prevalence', 'proportion', 'case when share_covered > 0 then ill_in_year end', 'population',
    obstacle='period_obstacle', remark=notes(('true', partial_remark()), ('true', 'prevalence_remark'))
) }}
from judged
union all
select {{ keys }}, {{ terms(
    'incidence_proportion', "'proportion'", 'case when share_covered > 0 then first_onsets end',
    'case when ill_at_start <= population then population - ill_at_start end', 'ill_at_start',
    obstacle="coalesce(period_obstacle, case when ill_at_start = population then 'everyone was already ill' end)",
    remark=notes(('true', partial_remark()), ('true', 'remark'))
) }}
from judged
{% if given('cases', 'event_date') -%}
{% set well = 'case when point <= population then population - point end' -%}
union all
select {{ keys }}, {{ terms('point_prevalence', 'proportion', 'point', 'population', obstacle='point_obstacle', remark='prevalence_remark') }}
from judged
union all
select {{ keys }}, {{ terms(
    'lifetime_prevalence', 'proportion', 'case when day_covered then ever_ill end', 'population',
    obstacle='lifetime_obstacle', remark=notes(
        ('true', 'prevalence_remark'), (literal(not given('cases', 'death_date')), "'with no death_date, everyone is taken to be alive'")
    )
) }}
from judged
union all
select {{ keys }}, {{ terms(
    'prevalence_odds', "case when years_pooled = 1 then 'odds' end", 'point', well, 'point',
    obstacle='coalesce(point_obstacle, odds_obstacle)', remark='prevalence_remark'
) }}
from judged
union all
-- Odds / rate = ill / (well × rate), in years.
select {{ keys }}, {{ terms(
    'mean_duration', "case when years_pooled = 1 then 'ratio' end", 'point',
    well ~ ' * ' ~ divide('cases', 'person_years'), 'cases',
    obstacle="coalesce(point_obstacle, odds_obstacle, case when cases is null then 'contains a hidden count'
        when cases = 0 then 'no new cases' when point = 0 then 'nobody is ill on the prevalence day' end)",
    remark=notes(('true', partial_remark()), ('true', 'prevalence_remark'))
) }}
from judged
{% endif -%}
{% if durations -%}
union all
-- Odds / duration = ill / (well × duration), a year.
select {{ keys }}, {{ terms(
    'incidence_from_prevalence', "case when years_pooled = 1 then 'ratio' end", 'point', well ~ ' * years_ill',
    obstacle='coalesce(point_obstacle, odds_obstacle)', remark='prevalence_remark'
) }}
from judged
where years_ill is not null
{% endif %}
