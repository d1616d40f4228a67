SELECT cast(customer AS INT) FROM orders;
