-- Crossings that arrived more than a quarter of an hour late, with the vessel that made each.
select crossings.id as crossing, vessels.name as vessel, crossings.minutes_late
from crossings
left join vessels on vessels.id = crossings.vessel_id
where crossings.minutes_late > 15;
