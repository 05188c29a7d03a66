-- No label is a total under a name of its own, as a country is among its regions. It shows by equalling all the others added up,
-- by its name, or, where a column has several levels, by many labels that equal a run of their neighbours.
-- Of the cases, only sex and the columns that the population lacks are checked, since their other labels are the population's.
-- severity: warning
-- guards: landed.{{ source.name }}
{% set is_own = not source.schema.records or (population and column.name != 'condition' and population.labels.get(column.name, []) | length < 2) -%}
{{ skip_unless(source.figure and column.kind in (['label', 'sex'] if is_own else ['sex']), 'it divides no figure') -}}
{{ skip_unless(source.labels[column.name] | length > 3, 'it has under three labels beside Unknown') -}}
{% set name, figure, limits = ident(column.name), ident(source.figure), thresholds.source_totals -%}
{% set advice = literal('everyone is counted twice: leave it out with `where`, or map it to "Total" with `values`.') -%}
with sums as (
    select cast({{ name }} as varchar) as label, min(record) as place, sum({{ figure }}) as figure, cast(sum({{ figure }}) as bigint) as whole
    from landed.{{ source.name }}
    where set_aside is null and {{ figure }} > 0 and {{ name }} <> 'Unknown'
    group by 1
),

listed as (
    select
        *,
        sum(whole) over (order by place) as running,
        lag(whole) over (order by place) as previous_whole,
        lead(whole) over (order by place) as next_whole,
        row_number() over (order by figure desc, place) as size_rank,
        count(*) over () as labels
    from sums
),

overall as (
    select
        count(*) as labels,
        max(case when size_rank = 1 then label end) as largest,
        max(figure) as most,
        abs(sum(figure) / max(figure) - 2) as gap,
        max(case when size_rank = labels - labels // 2 then whole end) as typical,
        {{ rounding_unit('whole') }} as unit,  -- The larger it is, the more figures add up by chance
        min_by(label, case when regexp_matches(lower(label), '^total |[^,] total$') then place end) as named_total
    from listed
),

-- Published parts are rounded, or of another vintage. A total is then near half in almost every stratum, and a large place only on the whole.
strata as (
    select abs(2 * sum(case when landed.{{ name }} = overall.largest then {{ figure }} else 0 end) - sum({{ figure }})) <= {{ literal(limits.stratum_slack) }} * sum({{ figure }}) as is_half
    from landed.{{ source.name }} as landed
    join overall on overall.gap < {{ literal(limits.near_half) }} and overall.labels > 3
    where set_aside is null and {{ literal(not source.schema.records or column.kind == 'label') }}
    group by {{ cols('set_aside', ['year', 'date', 'sex'] | select('in', source.given), ['age_from'] if source.given.intersection(['age', 'age_group']) else []).without(column.name) }}
),

nested as (
    select count(*) as subtotals, min_by(label, place) as first_subtotal
    from listed
    where (running + whole in (select running from listed) and whole <> next_whole)
        or (running - 2 * whole in (select running - whole from listed) and whole <> previous_whole)
),

found as (
    select case
        when (gap < case when labels > {{ limits.many_labels }} then {{ literal(limits.near_half_of_many) }} else 1e-5 end or share_half >= {{ literal(limits.share_of_strata) }}) and largest not in ('Female', 'Male')
            and most >= {{ limits.fewest_cases if source.schema.records else 0 }}
            and ({{ literal(column.kind == 'sex') }} or labels > 3 or unit < {{ limits.round_unit }})
            then concat('the ', {{ literal(column.name) }}, ' ''', largest, ''' equals all the others added up. If it is their total, ', {{ advice }})
        when named_total is not null then concat('if the ', {{ literal(column.name) }}, ' ''', named_total, ''' is a total, ', {{ advice }})
        -- On each side, a figure meets a running sum by chance about once in each typical figure, counted in units.
        when subtotals >= greatest({{ limits.fewest_nested }}, {{ limits.times_chance }} * 2 * labels * unit / greatest(typical, 1)) then concat(
            {{ with_commas('subtotals') }}, ' values of ', {{ literal(column.name) }}, ', such as ''', first_subtotal, ''', equal the ones listed next to them added up. ',
            'If the file has several levels, people are counted at each: keep one level with `where`.'
        )
    end as finding
    from overall cross join nested
    cross join (select avg(case when is_half then 1e0 else 0e0 end) as share_half from strata) as halves
    where labels >= 3
)

select 'unmarked-total' as code, concat('{{ source.name }}: ', finding) as message from found where finding is not null
