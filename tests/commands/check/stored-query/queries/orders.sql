CREATE TABLE buys (customer int, product int, amount int);
CREATE TABLE sells (supplier int, item int, price int);
CREATE TABLE trusts (who int, whom int);
CREATE TABLE rates (rate int);
SELECT amount * price * rate
FROM buys, sells, trusts, rates
WHERE product = item AND supplier = whom AND who = customer AND price > 9;
