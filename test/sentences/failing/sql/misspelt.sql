-- The mistake is on the third line of the second statement.
create view large as select * from orders where amount > 100;

select
  id,
  amuont
from large;
