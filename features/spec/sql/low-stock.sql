select item from stock where units < :minimum;
