select cast(reading as int) as reading from meters;
