-- The rows of two_by_two, judged on whether each makes a table, and on whether a study's rows agree.
-- grain: record
{% set figures = ['exposed_cases', 'exposed_total', 'unexposed_cases', 'unexposed_total'] -%}
with given as (
    {{ keeping_unknown_counts('two_by_two') }}
),

spelled as (
    select
        * exclude (design),
        replace(replace(replace(lower(design), ' ', '-'), '_', '-'), '–', '-') as design,
        coalesce(lower(stratum) in ({{ literal(total_strata) }}), false)
            -- These can also name a stratum of their own, so only the figures tell.
            or coalesce(lower(stratum) in ('both', 'combined', 'pooled')
                and 2 * exposed_total = sum(exposed_total) over (partition by study, set_aside), false) as is_total
    from given
),

compared as (
    select
        *,
        first_value(design) over (partition by study, set_aside order by record) as first_design,
        bool_or(stratum is not null and not is_total) over (partition by study, set_aside) as has_strata
    from spelled
),

judged as (
    select
        {{ unjudged('compared', 'stratum', 'is_total', 'first_design', 'has_strata') }},
        case when has_strata then stratum end as stratum,
        {% set rules = [] -%}
        {% for cases, size in figures | batch(2) -%}
        {% set _ = rules.extend([
            ("design <> 'person-time' and %s <> floor(%s)" % (size, size), literal(size), size,
                "'is not a whole number of people; if it is time at risk, the design is person-time'"),
            ("design <> 'person-time' and %s > %s" % (cases, size), literal(cases), cases,
                literal('is more than ' ~ size ~ ', which counts the cases as well as the others')),
            ("%s > 0 and %s = 0" % (cases, size), literal(size), size, "'is zero, though there are cases'"),
        ]) -%}
        {% endfor -%}
        {{ verdict(
            'compared',
            ("design not in ('cohort', 'case-control', 'person-time')", "'design'", 'design', "'is not cohort, case-control or person-time'"),
            ('design <> first_design', "'design'", 'design', "concat('differs from the first row of the study, which is ', first_design)"),
            ('has_strata and is_total', "'total row'"),
            ('has_strata and stratum is null', "'stratum'", "''", "'is blank, though other rows of the study have one'"),
            *rules
        ) }}
    from compared
)

{{ judge_repeats('two_by_two', 'judged', cols('study', 'stratum'), figures) }}
