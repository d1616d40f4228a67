WITH paid AS (SELECT * FROM orders WHERE amount > 0)
SELECT customer, sum(amount) AS total FROM paid GROUP BY customer;
