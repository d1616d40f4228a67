SELECT customer, count(*) AS orders, sum(amount) AS total
FROM orders
WHERE status <> 'cancelled'
GROUP BY customer;
