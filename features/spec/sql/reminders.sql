with with_fee as (
  select * from loans where fee > 0
), charged as (
  select member_id, sum(fee) as owed from with_fee group by member_id
), reachable as (
  select * from addresses where not bounced
)
select email, owed from charged join reachable using (member_id);
