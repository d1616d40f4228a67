-- Takings of each station, for each finished week from Monday to Sunday.
select
  station,
  date_trunc('week', returned_at)::date as week,
  count(*) as hires,
  sum(fee - coalesce(refund, 0)) as takings
from hires
where returned_at < date_trunc('week', current_date)
group by station, week
order by week, station;
