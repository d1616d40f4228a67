CREATE TABLE customers (id INT, name VARCHAR(40));
