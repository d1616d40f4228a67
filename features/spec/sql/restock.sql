merge into stock using deliveries on stock.item = deliveries.item
when matched then update set units = stock.units + deliveries.units
when not matched then insert values (deliveries.item, deliveries.units);
