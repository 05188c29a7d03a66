-- The cell-key method. The secret, a cell's key and its count draw one of 32 tickets, which moves the count by up to 3 and
-- on average by nothing. So the same cases always print the same count, and one case more draws again.
-- A cell with no key of its own takes that of a twin, or else goes by the least id among its twins.
-- grain: id
with keyed as (
    select id, round(count) as count, stays_exact,
        coalesce(case_key, min(case_key) over (partition by coalesce(family, id)), family, id) as cell_key
    from intermediate.printable_cells
    left join intermediate.twins using (id)
),

drawn as (
    select *, cast('0x' || sha256(concat_ws(':', secret, cell_key, cast(count as bigint)))[:2] as integer) % 32 as ticket
    from keyed
    cross join intermediate.release_secret
),

moved as (
    select id, count, (cell_key, count) in (select (cell_key, count) from keyed where stays_exact) as stays_exact,
        {{ [-3] + [-2] * 4 + [-1] * 7 + [0] * 8 + [1] * 7 + [2] * 4 + [3] }}[ticket + 1] as noise
    from drawn
)

-- A count of 1 or 2 moves no further up than it can down.
select id, cast(count + if(stays_exact, 0, greatest(-count, least(count, noise))) as bigint) as printed
from moved
where printed >= {{ settings.release.threshold }}
