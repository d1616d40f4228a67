-- A farm earns a bonus for each blend with its beans that has sold 500 bags or more.
with sold as (
  select blend_id, sum(bags) as bags
  from orders
  where not cancelled
  group by blend_id
)
select farms.name as farm, blends.name as blend, sold.bags
from sold
join blends on blends.id = sold.blend_id -- no mutate: the last join drops what a left join would add
join ingredients on ingredients.blend_id = blends.id -- no mutate: likewise
join farms on farms.id = ingredients.farm_id
where sold.bags >= 500;
