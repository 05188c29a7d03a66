-- Time at risk, cut where an exposure changes and at the breaks of the "years since" scales. Age and period need
-- no cutting: intermediate.cell_time works them out from the ends of these pieces.
-- stored: view
{% set kept = cols('outcome' if has('landed.events') else (), 'people', 'birth_date', cohort.traits, cohort.each_scale('origin')) -%}
with cut_0 as (
    select
        {{ kept }},
        {% if cohort.changing -%}
        {% for name in cohort.changing -%}
        coalesce(periods.{{ ident(name) }}, 'Unknown') as {{ ident(name) }},
        {% endfor -%}
        greatest(spell_start, period_opens) as spell_start,
        least(spell_stop, period_closes) as spell_stop
        {%- else -%}
        spell_start,
        spell_stop
        {%- endif %}
    from intermediate.{{ 'risk_spells' if has('landed.events') else 'spells' }} as spells
    {% if cohort.changing -%}
    left join intermediate.exposure_periods as periods on periods.person_id = spells.person_id
    where period_opens is null or (period_opens < spell_stop and spell_start < period_closes)
    {%- endif %}
)
{% for scale in cohort.scales %},
{% set origin = ident(scale.name ~ '_origin') -%}
cut_{{ loop.index }} as (
    select
        pieces.* exclude (spell_start, spell_stop),
        bands.band_number as {{ ident(scale.name ~ '_band') }},
        greatest(spell_start, {{ origin }} + bands.band_opens) as spell_start,
        least(spell_stop, {{ origin }} + bands.band_closes) as spell_stop
    from cut_{{ loop.index0 }} as pieces
    -- For each first and last band, the bands between them. A join on equality needs no sorting.
    join (
        select firsts.band_number * {{ scale.bands | length }} + lasts.band_number as band_span, members.*
        from ({{ scale_bands(scale) }}) as members
        join ({{ rows(range(scale.bands | length), band_number='integer') }}) as firsts on firsts.band_number <= members.band_number
        join ({{ rows(range(scale.bands | length), band_number='integer') }}) as lasts on lasts.band_number >= members.band_number
    ) as bands
        on bands.band_span = {{ band_at(scale, 'spell_start') }} * {{ scale.bands | length }} + {{ band_at(scale, 'spell_stop') }}
)
{%- endfor %}

select * from cut_{{ cohort.scales | length }}
