<script setup lang="ts">
import { computed } from 'vue'
import NoticeBox from '../../components/NoticeBox.vue'
import { count } from '../../../main/text/format'
import { useSession } from '../../shell/session-store'
import FrameBranch from './FrameBranch.vue'
import { frameTrees } from './frame-trees'

const session = useSession()
const trees = computed(() => frameTrees(session.view?.frames ?? []))
</script>

<template>
  <div class="stack">
    <NoticeBox v-if="!trees.length" level="info">
      No transforms have arrived. A robot publishes them on /tf and /tf_static.
    </NoticeBox>
    <NoticeBox v-else-if="trees.length > 1" level="warning">
      There are {{ trees.length }} separate trees. Data from one cannot be placed in another until a transform
      joins them.
    </NoticeBox>
    <div class="trees grow scroll" tabindex="0" role="group" aria-label="Transform tree">
      <section v-for="tree in trees" :key="tree.name" class="card">
        <h3 class="clip">
          {{ tree.name }} <span class="small muted">{{ count(tree.size, 'frame') }}</span>
        </h3>
        <ul>
          <FrameBranch :node="tree" />
        </ul>
      </section>
    </div>
  </div>
</template>

<style scoped>
.trees {
  display: flex;
  flex-wrap: wrap;
  align-content: flex-start;
  align-items: flex-start;
  gap: var(--s3);
}
.card {
  flex: 1 1 300px;
  min-width: min(100%, 300px);
  padding: var(--s3);
}
h3 {
  margin-bottom: var(--s2);
}
h3 span {
  margin-left: var(--s1);
  font-weight: 400;
}
</style>
