-- Each comparator's adjusted rate and its variance. It has one only if the total that it is taken from has.
-- grain: {{ keys }}, known_in, standard
with terms as (
    select *, {{ rounded_specific_rate() }} as specific_rate from intermediate.known_terms
),

sums as (
    select {{ keys }}, known_in, standard, {{ adjusted_rate_and_variance() }} from terms group by {{ keys }}, known_in, standard
)

select sums.*
from sums
join adjusted_rates as totals on {{ same('totals', 'sums', keys, 'standard') }}
where totals.rate is not null
