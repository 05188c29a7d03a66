{# The notes that every rate shares. Reads cases, person_years, populated and carried from `alias`, and share_covered.
   Any further arguments are pairs of a test and a note, in SQL. #}
{% macro rate_notes(alias) -%}
nullif(concat_ws('; ',
        case when {{ alias }}.cases is null then {{ note_text('masked_count') }} end,
        case when not {{ alias }}.populated then {{ note_text('no_population') }} end,
        case when {{ alias }}.populated and {{ alias }}.person_years is null and share_covered is not null
            then {{ note_text('unknown_population') }} end,
        case when share_covered is null then {{ note_text('partial_year_no_person_years') }} end,
        case when {{ alias }}.populated and {{ alias }}.person_years = 0 and share_covered > 0
            then {% if has_gaps %}case when {{ alias }}.years_in_gaps > 0 then {{ note_text('whole_gap') }} else {% endif -%}
            {{ note_text('zero_population') }}{{ ' end' if has_gaps }} end,
        {% if has_gaps -%}
        case when {{ alias }}.years_in_gaps > 0 and {{ alias }}.person_years > 0
            then {{ note_text('gap') }} end,
        {% endif -%}
        case when {{ alias }}.carried and {{ alias }}.person_years > 0 then {{ note_text('carried_population') }} end,
        case when share_covered = 0 then {{ note_text('period_not_covered') }} end,
        case when share_covered > 0 and share_covered < 1
            then {{ note_text('partial_year', share=percent('share_covered')) }} end
        {%- if varargs %}, {{ notes(*varargs) }}{% endif %}
    ), '')
{%- endmacro %}

{# The note that gives the share of cases of unknown age. #}
{% macro unknown_ages_note() -%}
{% set share %}concat(case when cases is null then 'some' else {{ percent('(cases_of_unknown_age / nullif(cases, 0))') }} end, ' of cases'){% endset -%}
{{ note_text('unknown_ages', cases=share) }}
{%- endmacro %}

{# Whether enough cases are left out to matter. It is never true of a small count, so it puts no limit on a hidden one. #}
{% macro is_many(left_out, cases) -%}
({{ left_out }} > 0.05 * {{ cases }} and {{ left_out }} >= {{ settings.release.threshold }})
{%- endmacro %}

{# Whether the cases have ages, or need none because the population has none either. #}
{% macro cases_have_ages() -%}
{{ literal(given('cases', 'age') or given('cases', 'age_group') or given('cases', 'birth_date')
    or not (given('population', 'age') or given('population', 'age_group'))) }}
{%- endmacro %}

{# Of a row of intermediate.group_totals: whether its cases can be put into age bands. #}
{% macro has_aged_cases() -%}
(has_ages and not coalesce(cases > 0 and cases_of_unknown_age = cases, false))
{%- endmacro %}

{# Whether they can also be set against its people, age by age. #}
{% macro has_specific_rates(person_years='person_years') -%}
(coalesce({{ person_years }} > 0, false) and {{ has_aged_cases() }})
{%- endmacro %}

{# The notes on any measure that is made from such a row's age-specific rates, as arguments of concat_ws. Cases of
   unknown age are noted where the measure `is_given`. #}
{% macro age_notes(alias, is_given=has_aged_cases()) -%}
{{ rate_notes(alias) }},
        case when not has_ages then {{ note_text('no_ages') }} when not {{ has_aged_cases() }} then {{ note_text('every_age_unknown') }} end,
        case when {{ is_given }} and cases_of_unknown_age > 0 then {{ unknown_ages_note() }} end
{%- endmacro %}
