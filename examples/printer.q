/* The printer serves one user at a time. */
A[] (sum (u : user_t) User(u).served) <= 1

A[] not deadlock

/* Every job is printed. */
User(0).queued --> User(0).working

/* The longest time from handing in a job to holding its pages. */
sup{User(0).served}: User(0).waited
