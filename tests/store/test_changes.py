import asyncio

from app.schemas import JobRequest
from app.store.changes import Changes
from app.store.jobs import Submission
from tests.support import small, url_of


def test_a_change_wakes_its_waiter_with_no_polling(store):
    request = JobRequest.model_validate(small())
    job_id = store.jobs.submit(Submission(request, None), request.override(request.pool), 10)

    async def cancel_while_waiting():
        changes = Changes(url_of(store))
        with changes.watch(job_id) as changed, changes.watch("another job") as other:
            listening = asyncio.create_task(changes.listen())
            await changed.wait()  # subscribing wakes everybody once
            changed.clear()
            other.clear()
            store.jobs.cancel(job_id)
            await asyncio.wait_for(changed.wait(), 60)
            return listening.done(), other.is_set()

    assert asyncio.run(cancel_while_waiting()) == (False, False)
